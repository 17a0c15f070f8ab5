import { allBelow, Doubles, Integers } from '@ritz/model';
import Type, { type Static } from 'typebox';

const Count = Type.Integer({ minimum: 0 });

/** In compressed rows. */
export const Sparse = Type.Object({
  rows: Count,
  columns: Count,
  rowStart: Integers,
  column: Integers,
  values: Doubles,
});

/** A named field, as a linear map of the solution. */
export const StoredOperator = Type.Object({
  name: Type.String(),
  /** The values at each node, if the field is on the mesh's nodes. */
  components: Type.Optional(Type.Integer({ minimum: 1, maximum: 3 })),
  /** Applies to the solution from `offset` on. */
  extraction: Sparse,
  offset: Count,
  /** Of the norm of one component. */
  gram: Sparse,
  /** An expression: how many times larger an error can be in that norm than the state's bound. */
  scale: Type.String(),
  /** In a proved saddle point, the blocks that it is made of. Their bounds stand for the state's. */
  blocks: Type.Optional(Integers),
  /** For each value, as the field data's are for each unknown. */
  weights: Type.Optional(Doubles),
  /** Weights of the values that give the mean to take away. */
  mean: Type.Array(Type.Object({ coefficient: Type.String(), vector: Doubles })),
});
export type StoredOperator = Static<typeof StoredOperator>;

/** Whether every index and length fits a model with this many unknowns, and a mesh's nodes. */
export function operatorFits(operator: StoredOperator, unknowns: number, nodes?: number): boolean {
  const { components, extraction, offset, gram, mean, weights } = operator;
  return (
    [extraction, gram].every(isWellFormed) &&
    offset + extraction.columns <= unknowns &&
    weightsFit(weights, extraction.rows) &&
    gram.rows === gram.columns &&
    gram.rows * (components ?? 1) === extraction.rows &&
    (components === undefined || gram.rows === nodes) &&
    mean.every(({ vector }) => vector.length === extraction.rows)
  );
}

export function weightsFit(weights: Float64Array | undefined, count: number): boolean {
  return !weights || (weights.length === count && weights.every((weight) => weight >= 0));
}

export function isWellFormed({
  rows,
  columns,
  rowStart,
  column,
  values,
}: Static<typeof Sparse>): boolean {
  return (
    rowStart.length === rows + 1 &&
    rowStart.every((start, i) => (i === 0 ? start === 0 : start >= rowStart[i - 1])) &&
    rowStart[rows] === column.length &&
    values.length === column.length &&
    allBelow(column, columns)
  );
}
