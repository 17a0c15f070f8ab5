import type { SimulateAnswer } from '@ritz/model';

/** A line for each step. The last line alone has the state, from which a later run goes on. */
export function runToCsv({ times, outputs, guarantee, state }: SimulateAnswer): string {
  const series = Object.values(outputs);
  const names = Object.entries(outputs).flatMap(([name, { meshError }]) => [
    name,
    `${name}.bound`,
    `${name}.stepError`,
    ...(meshError === undefined ? [] : [`${name}.meshError`]),
  ]);
  const lines = times.map((time, k) => [
    time,
    ...series.flatMap(({ values, bounds, stepError, meshError }) => [
      values[k],
      bounds[k],
      stepError,
      ...(meshError === undefined ? [] : [meshError]),
    ]),
    guarantee,
    k === times.length - 1 ? state : '',
  ]);
  return [['time', ...names, 'answer.guarantee', 'answer.state'], ...lines]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}
