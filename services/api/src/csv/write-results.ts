import type { ModelSummary, SolveAnswer, SweepQuery } from '@ritz/model';
import { refuseInfinities } from '../http/json.ts';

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

/** The lines for the query's points from `first` on. Numbers keep all their digits. */
export function csvRows(
  model: ModelSummary,
  query: SweepQuery,
  results: readonly SolveAnswer[],
  first: number,
): string {
  const outputs = outputsOf(model, query);
  const rows = results.map((result, k) => {
    const point = query.points[first + k];
    const numbers = model.parameters.map(({ name }) => point[name]);
    for (const name of outputs) {
      const { value, bound, lower, upper } = result.outputs[name];
      numbers.push(value, bound, lower, upper);
    }
    return numbers;
  });
  // The same digits as `join` gives, sooner.
  const lines = JSON.stringify(rows).slice(2, -2);
  if (lines.includes('null')) refuseInfinities(results);
  let text = '';
  lines.split('],[').forEach((cells, k) => {
    const { size, guarantee, toleranceMet } = results[k];
    text += `${cells},${size},${guarantee}${toleranceMet === undefined ? '' : `,${toleranceMet}`}\n`;
  });
  return text;
}

function outputsOf(model: ModelSummary, query: SweepQuery): readonly string[] {
  return query.outputs ?? model.outputs;
}
