// Answers as a person reads them.
import { toJson } from '@ritz/operations';
import type { FieldAnswer, ModelSummary, SolveAnswer } from '@ritz/model';
import { unitOf, withUnit } from '@ritz/model/units';
import type { ModelOptions } from './arguments.ts';
import { formatBound } from './digits.ts';
import { fallShort } from './exit.ts';

/** Prints an answer as its route gives it, or as the lines that `describe` makes of it. */
export function print<Answer>(
  answer: Answer,
  { json }: ModelOptions,
  describe: (answer: Answer) => string[],
): void {
  const text = toJson(answer);
  console.log(json ? text : describe(answer).join('\n'));
}

/** With `model`, each value has its unit. */
export function formatPoint(point: Readonly<Record<string, number>>, model?: ModelSummary): string {
  return Object.entries(point)
    .map(([name, value]) => withUnit(`${name}=${value}`, model && unitOf(model, name)))
    .join(' ');
}

export function formatRanges(parameters: readonly ModelSummary['parameters'][number][]): string {
  return parameters
    .map(({ name, min, max, scale, unit, default: usual }) => {
      const notes = [
        ...(scale === 'log' ? ['log'] : []),
        ...(usual === undefined ? [] : [`default ${usual}`]),
      ];
      return (
        withUnit(`${name} in [${min}, ${max}]`, unit) +
        (notes.length > 0 ? ` (${notes.join(', ')})` : '')
      );
    })
    .join(', ');
}

export function formatOutputs({
  outputs,
  outputDetails,
}: Pick<ModelSummary, 'outputDetails'> & { outputs: readonly string[] }): string {
  return outputs
    .map((name) => (outputDetails?.[name]?.unit ? `${name} in ${outputDetails[name].unit}` : name))
    .join(', ');
}

/** Lines with their cells in columns. A cell may hold a user's text, which must not drive the terminal. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach(({ length }, i) => (widths[i] = Math.max(widths[i] ?? 0, length)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .replace(/\p{Cc}/gu, ' ')
      .trimEnd(),
  );
}

/** What stands behind an answer's bounds. */
export function basisNote({ guarantee, size }: Omit<SolveAnswer, 'outputs'>): string {
  return `guarantee: ${guarantee}; basis size ${size}`;
}

export function normNote({ norm, normBound }: FieldAnswer['fields'][string]): string {
  return `norm ${norm.toPrecision(4)}, error at most ${formatBound(normBound)}`;
}

export function noteTolerance({ toleranceMet }: Omit<SolveAnswer, 'outputs'>): void {
  if (toleranceMet === false) fallShort('goalNotMet', 'no basis size meets the tolerance');
}

/** Warns of a query's tolerance that is under a thousandth of every output's relative mesh error. */
export function needlessTolerance({ outputs }: SolveAnswer, tolerance = Infinity): string[] {
  const least = Math.min(
    ...Object.values(outputs).flatMap(({ value, meshError }) =>
      meshError ? meshError / Math.abs(value) : [],
    ),
  );
  if (!(least < Infinity && tolerance < least / 1000)) return [];
  const share = least.toPrecision(1);
  return [`the tolerance is far below the mesh's own error, which is about ${share} of the values`];
}

export function describeModel(model: ModelSummary): string[] {
  const { seconds, converged, tolerance } = model.training;
  const described = [
    ...model.parameters,
    ...model.outputs.map((name) => ({ name, ...model.outputDetails?.[name] })),
  ];
  return table([
    ['name', model.name],
    ...(model.description ? [['description', model.description]] : []),
    ['id', model.id],
    ['kind', `${model.kind}, from Ritz ${model.producer}`],
    ['parameters', formatRanges(model.parameters)],
    ['outputs', formatOutputs(model)],
    ...described.flatMap(({ name, description }) =>
      description ? [[`  ${name}`, description]] : [],
    ),
    ...(model.withoutSource ? [['source', 'left out']] : []),
    ['size', `${model.size}, for ${model.unknowns} unknowns`],
    ...(model.cells > 1 ? [['cells', String(model.cells)]] : []),
    ...(model.withMeshError ? [['mesh error', 'estimated in each answer']] : []),
    ['guarantee', `${model.guarantee} (stability by ${model.stability.method})`],
    [
      'training',
      `${seconds.toFixed(2)} s; tolerance ${tolerance} ${converged ? 'met' : 'not met'}`,
    ],
  ]);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}
