import type { SparseMatrix } from '../sparse/matrix.ts';
import { diagonalScaling, scaledRowNorm } from './scaling.ts';

/** A backward error that a sound factorization reaches unaided, and needs no refinement. */
const SETTLED_ERROR = 64 * Number.EPSILON;
/** The largest backward error that is accepted once refinement has stalled. */
const ERROR_LIMIT = 1e-11;
const MAX_REFINEMENTS = 10;
/** A row whose terms are under this share of what they could be holds little but round-off. */
const NEGLIGIBLE_ROW = 1e-12;
const SMALLEST_NORMAL = 2 ** -1022;

/** A linear system could not be solved accurately. */
export class SolveError extends Error {
  override readonly name: string = 'SolveError';
}

/**
 * The solution of A x = b by an approximate inverse of A, refined until its componentwise backward
 * error is round-off. Throws `SolveError` if that error stays large.
 */
export function solveChecked(
  matrix: SparseMatrix,
  solveInPlace: (b: Float64Array) => void,
  b: Float64Array,
): Float64Array {
  if (b.length !== matrix.rows) {
    throw new RangeError(`a right-hand side of length ${b.length} for ${matrix.rows} equations`);
  }
  const residual = new Float64Array(b.length);
  let x = b.slice();
  solveInPlace(x);
  let error = backwardError(matrix, x, b, residual);
  let best = { x, error };
  for (let step = 0; step < MAX_REFINEMENTS && error > SETTLED_ERROR; step++) {
    solveInPlace(residual);
    x = x.map((value, i) => value + residual[i]);
    error = backwardError(matrix, x, b, residual);
    const stalled = !(error < best.error / 2);
    if (error < best.error) best = { x, error };
    if (stalled && best.error <= ERROR_LIMIT) break;
  }
  if (best.error <= ERROR_LIMIT) return best.x;
  throw new SolveError(
    Number.isNaN(best.error)
      ? 'the backward error of a linear solve is not finite: the data or the solution overflow, ' +
          'or the matrix is singular'
      : `the backward error of a linear solve stays at ${best.error.toExponential(1)}, above ` +
          `${ERROR_LIMIT}: the matrix is singular or too ill-conditioned`,
  );
}

/** The largest |b − A x| / (|A||x| + |b|) of any row, or NaN. Fills in the residual. */
function backwardError(
  a: SparseMatrix,
  x: Float64Array,
  b: Float64Array,
  residual: Float64Array,
): number {
  const { rows, rowStart, column, values } = a;
  let reach: ((row: number) => number) | undefined;
  let worst = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = b[i];
    let magnitude = Math.abs(sum) + SMALLEST_NORMAL;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const term = values[k] * x[column[k]];
      sum -= term;
      magnitude += Math.abs(term);
    }
    residual[i] = sum;
    if (!(magnitude < Infinity)) return NaN;
    if (Math.abs(sum) > SETTLED_ERROR * magnitude) {
      // Where the exact terms vanish or underflow, no rounded x has a small componentwise error.
      reach ??= rowReach(a, x);
      const possible = reach(i);
      if (magnitude < NEGLIGIBLE_ROW * possible && possible < Infinity) magnitude = possible;
    }
    worst = Math.max(worst, Math.abs(sum) / magnitude);
  }
  return worst;
}

/**
 * The size of a row's terms if its unknowns were as large as any in x. Unknowns in unlike units
 * inflate this as it stands, and diagonal penalties do after scaling, so the lesser counts.
 */
function rowReach(a: SparseMatrix, x: Float64Array): (row: number) => number {
  const measures = [new Float64Array(x.length).fill(1), diagonalScaling(a)].map((scale) => {
    const norm = x.reduce((largest, value, j) => Math.max(largest, Math.abs(value) / scale[j]), 0);
    return (row: number) => scaledRowNorm(a, row, scale) * norm;
  });
  return (row) => Math.min(measures[0](row), measures[1](row));
}
