import type { SimulateAnswer } from '@ritz/model';

/** A line for each step. The last line alone has the state, from which a later run goes on. */
export function runToCsv({ times, outputs, guarantee, state }: SimulateAnswer): string {
  const series = Object.values(outputs);
  const names = Object.keys(outputs).flatMap((name) => [
    name,
    `${name}.bound`,
    `${name}.stepError`,
  ]);
  const lines = times.map((time, k) => [
    time,
    ...series.flatMap(({ values, bounds, stepError }) => [values[k], bounds[k], stepError]),
    guarantee,
    k === times.length - 1 ? state : '',
  ]);
  return [['time', ...names, 'answer.guarantee', 'answer.state'], ...lines]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}
