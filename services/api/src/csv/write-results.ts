import type { ModelSummary, SolveAnswer, SweepQuery } from '@ritz/model';
import { requireFinite } from '../http/json.ts';

// Every cell is a number, a fixed word or the name of an expression's variable, so none needs quotes.
// Such names hold no dot, so the added columns cannot clash with them.

const PARTS = ['value', 'bound', 'lower', 'upper'] as const;

/** The first line of a sweep's answer: the parameters, the outputs, then how they were found. */
export function csvHeader(model: ModelSummary, query: SweepQuery): string {
  const names = [
    ...model.parameters.map(({ name }) => name),
    ...outputsOf(model, query).flatMap((name) =>
      PARTS.map((part) => (part === 'value' ? name : `${name}.${part}`)),
    ),
    'answer.size',
    'answer.guarantee',
    ...(query.tolerance === undefined ? [] : ['answer.toleranceMet']),
  ];
  return `${names.join(',')}\n`;
}

/** The line for `query.points[index]`. Numbers keep all their digits. */
export function csvRow(
  model: ModelSummary,
  query: SweepQuery,
  result: SolveAnswer,
  index: number,
): string {
  const numbers = model.parameters.map(({ name }) => query.points[index][name]);
  for (const name of outputsOf(model, query))
    for (const part of PARTS) numbers.push(requireFinite(part, result.outputs[name][part]));
  // The same digits as `join` gives, sooner.
  const cells = JSON.stringify(numbers).slice(1, -1);
  const met = query.tolerance === undefined ? '' : `,${result.toleranceMet}`;
  return `${cells},${result.size},${result.guarantee}${met}\n`;
}

function outputsOf(model: ModelSummary, query: SweepQuery): readonly string[] {
  return query.outputs ?? model.outputs;
}
