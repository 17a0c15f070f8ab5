import { evaluate } from '@ritz/expression';
import { outputNames } from '@ritz/model';
import type { Problem } from '@ritz/problem';

/** The names of a problem's outputs with its expressions, in their order. */
export function namesOfOutputs({ outputs, expressions }: Problem): string[] {
  return outputNames(
    outputs.map(({ name }) => name),
    expressions,
  );
}

/** Adds the expressions' values to the other outputs'. One that has none is NaN. */
export function withExpressionValues(
  problem: Problem,
  point: readonly number[],
  outputs: Readonly<Record<string, number>>,
): Record<string, number> {
  const names = namesOfOutputs(problem);
  const values = [...point, ...names.map((name) => outputs[name])];
  for (const { place, expression } of problem.expressions ?? [])
    values[point.length + place] = evaluate(expression, values);
  return Object.fromEntries(names.map((name, k) => [name, values[point.length + k]]));
}
