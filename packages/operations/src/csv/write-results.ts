import type { ModelSummary, OutputValue, SolveAnswer, SweepQuery } from '@ritz/model';
import { writeCell } from '@ritz/tables';
import { refuseInfinities } from '../json.ts';

// But for an error, Ritz's own cells are numbers, fixed words and names of variables, and need no
// quotes. Such names hold no dot, so the added columns cannot clash with them.

const [SIZE, GUARANTEE, MET, ERROR] = ['size', 'guarantee', 'toleranceMet', 'error'].map(
  (name) => `answer.${name}`,
);
export const ANSWER_COLUMNS = [SIZE, GUARANTEE, MET, ERROR];

/** A sweep whose CSV answer has more text at the end of each line, header first. */
export type EndedQuery = SweepQuery & {
  readonly endings?: readonly string[];
  /** The rows of its CSV file that could not be read. */
  readonly faults?: ReadonlyMap<number, string>;
};

/** The last is written only for an output that has it, after the answer's columns. */
export function columnsOfOutput(name: string): string[] {
  return [name, `${name}.bound`, `${name}.lower`, `${name}.upper`, `${name}.meshError`];
}

/** The first line of a sweep's answer: the parameters, the outputs, then how they were found. */
export function csvHeader(model: ModelSummary, query: EndedQuery): string {
  const names = [
    ...model.parameters.map(({ name }) => name),
    ...outputsOf(model, query).flatMap((name) => columnsOfOutput(name).slice(0, -1)),
    ...[SIZE, GUARANTEE],
    ...(query.tolerance === undefined ? [] : [MET]),
    ...(query.markErrors ? [ERROR] : []),
    ...withMeshError(model, query).map((name) => `${name}.meshError`),
  ];
  return `${names.join(',')}${query.endings?.[0] ?? ''}\n`;
}

/** The lines for the query's points from `first` on. Numbers keep all their digits. */
export function csvRows(
  model: ModelSummary,
  query: EndedQuery,
  results: readonly SolveAnswer[],
  first: number,
): string {
  const outputs = outputsOf(model, query);
  const rows = results.map((result, k) => {
    const point = query.points[first + k];
    const numbers: (number | undefined)[] = model.parameters.map(
      (own) => point[own.name] ?? own.default,
    );
    for (const name of outputs) {
      const output = result.outputs[name] as OutputValue | undefined;
      numbers.push(output?.value, output?.bound, output?.lower, output?.upper);
    }
    return numbers;
  });
  // The same digits as `join` gives, sooner.
  let lines = JSON.stringify(rows).slice(2, -2);
  if (lines.includes('null')) {
    refuseInfinities(results);
    lines = lines.replaceAll('null', '');
  }
  const estimated = withMeshError(model, query);
  let text = '';
  lines.split('],[').forEach((cells, k) => {
    const { size, guarantee, toleranceMet = '', error } = results[k];
    let how = error === undefined ? `${size},${guarantee}` : ',';
    if (query.tolerance !== undefined) how += `,${toleranceMet}`;
    if (query.markErrors) how += `,${writeCell(error ?? '')}`;
    for (const name of estimated) how += `,${results[k].outputs[name]?.meshError ?? ''}`;
    text += `${cells},${how}${query.endings?.[1 + first + k] ?? ''}\n`;
  });
  return text;
}

function outputsOf(model: ModelSummary, query: SweepQuery): readonly string[] {
  return query.outputs ?? model.outputs;
}

function withMeshError(model: ModelSummary, query: SweepQuery): string[] {
  const known = new Set(model.withMeshError);
  return outputsOf(model, query).filter((name) => known.has(name));
}
