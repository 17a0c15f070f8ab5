import {
  add,
  findMinimum,
  fromUnit,
  negate,
  times,
  variablesOf,
  ZERO,
  type Expression,
  type Parameter,
} from '@ritz/expression';

/** How often the box is halved for a fresh search, where one search leaves doubt. */
const MOST_HALVINGS = 4;

export function determinant(rows: readonly (readonly Expression[])[]): Expression {
  if (rows.length === 1) return rows[0][0];
  return rows[0].reduce((sum, entry, j) => {
    const term = times(entry, determinant(rows.slice(1).map((row) => row.toSpliced(j, 1))));
    return add(sum, j % 2 === 0 ? term : negate(term));
  }, ZERO);
}

/** A point of the box where an expression is not positive; failing that, whether there is none. */
export function findFault(
  expression: Expression,
  parameters: readonly Parameter[],
  depth = 0,
): { point?: number[]; proved: boolean } {
  const { point, value, lower } = findMinimum(expression, parameters);
  if (value <= 0) return { point, proved: false };
  const axes = variablesOf(expression);
  if (lower > 0 || depth === MOST_HALVINGS || axes.length === 0) return { proved: lower > 0 };
  const axis = axes[depth % axes.length];
  const middle = fromUnit(parameters[axis], 0.5);
  const [first, second] = [{ max: middle }, { min: middle }].map((half) =>
    findFault(expression, parameters.with(axis, { ...parameters[axis], ...half }), depth + 1),
  );
  return { point: first.point ?? second.point, proved: first.proved && second.proved };
}

export function unprovedWarning(what: string): string {
  return `${what}: no fold was found, but interval arithmetic could not rule one out on the whole box`;
}
