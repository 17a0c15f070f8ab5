// Answers as a person reads them.
import { toJson } from '@ritz/api/json';
import type { Bounded, ModelSummary, SolveAnswer } from '@ritz/model';
import type { ModelOptions } from './arguments.ts';

/** Prints an answer as its route gives it, or as the lines that `describe` makes of it. */
export function print<Answer>(
  answer: Answer,
  { json }: ModelOptions,
  describe: (answer: Answer) => string[],
): void {
  const text = toJson(answer);
  console.log(json ? text : describe(answer).join('\n'));
}

/** Two digits, rounded up, so that what is shown is still a bound. */
export function formatBound(bound: number): string {
  const nearest = bound.toExponential(1);
  if (Number(nearest) >= bound) return bound === 0 ? '0' : nearest;
  const [digits, exponent] = nearest.split('e');
  return Number(`${(Number(digits) + 0.1).toFixed(1)}e${exponent}`).toExponential(1);
}

/** The value keeps all its digits: rounding would move it out of a tight bound. */
export function formatBounded({ value, bound }: Bounded): string {
  return `${value} ± ${formatBound(bound)}`;
}

export function formatPoint(point: Readonly<Record<string, number>>): string {
  return Object.entries(point)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ');
}

/** Lines with their cells in columns. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach(({ length }, i) => (widths[i] = Math.max(widths[i] ?? 0, length)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  );
}

/** What stands behind an answer's bounds. */
export function basisNote({ guarantee, size, toleranceMet }: Omit<SolveAnswer, 'outputs'>): string {
  const tolerance = toleranceMet === false ? '; no size meets the tolerance' : '';
  return `guarantee: ${guarantee}; basis size ${size}${tolerance}`;
}

export function describeModel(model: ModelSummary): string[] {
  const { seconds, converged, tolerance } = model.training;
  const ranges = model.parameters.map(
    ({ name, min, max, scale }) => `${name} in [${min}, ${max}]${scale === 'log' ? ' (log)' : ''}`,
  );
  return table([
    ['name', model.name],
    ['id', model.id],
    ['parameters', ranges.join(', ')],
    ['outputs', model.outputs.join(', ')],
    ['size', `${model.size}, for ${model.unknowns} unknowns`],
    ['guarantee', `${model.guarantee} (stability by ${model.stability.method})`],
    [
      'training',
      `${seconds.toFixed(2)} s; tolerance ${tolerance} ${converged ? 'met' : 'not met'}`,
    ],
  ]);
}

export function printWarnings({ training }: ModelSummary): void {
  for (const warning of training.warnings) console.error(`warning: ${warning}`);
}
