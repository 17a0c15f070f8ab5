import { type SparseMatrix, diagonal } from '../sparse/matrix.ts';
import { diagonalScaling, equilibrate, scaledRowNorm } from './scaling.ts';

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
  const scaling = once(() => unitScaling(matrix));
  let x = b.slice();
  solveInPlace(x);
  let error = backwardError(matrix, x, b, residual, scaling);
  let best = { x, error };
  for (let step = 0; step < MAX_REFINEMENTS && error > SETTLED_ERROR; step++) {
    solveInPlace(residual);
    x = x.map((value, i) => value + residual[i]);
    error = backwardError(matrix, x, b, residual, scaling);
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
  scaling: () => Float64Array,
): number {
  const { rows, rowStart, column, values } = a;
  const plainReach = once(() => rowReach(a, x, new Float64Array(rows).fill(1)));
  const scaledReach = once(() => rowReach(a, x, scaling()));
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
      // Unlike units inflate the plain reach and penalties the scaled one, so the lesser counts.
      let possible = plainReach()(i);
      if (magnitude < NEGLIGIBLE_ROW * possible) possible = Math.min(possible, scaledReach()(i));
      if (magnitude < NEGLIGIBLE_ROW * possible && possible < Infinity) magnitude = possible;
    }
    worst = Math.max(worst, Math.abs(sum) / magnitude);
  }
  return worst;
}

/** Factors that remove the unknowns' units. A zero on the diagonal says nothing of its unit. */
function unitScaling(a: SparseMatrix): Float64Array {
  const scale = diagonalScaling(a);
  return diagonal(a).includes(0) ? equilibrate(a, scale) : scale;
}

/** The size of a row's terms if its unknowns were as large as any in x, once divided by `scale`. */
function rowReach(a: SparseMatrix, x: Float64Array, scale: Float64Array): (row: number) => number {
  let norm = 0;
  for (let j = 0; j < x.length; j++) norm = Math.max(norm, Math.abs(x[j]) / scale[j]);
  return (row) => scaledRowNorm(a, row, scale) * norm;
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
