import { type SparseMatrix, diagonal } from '../sparse/matrix.ts';

/** The factors that bring A's diagonal to ±1 when applied on both sides; 1 where it is zero. */
export function diagonalScaling(a: SparseMatrix): Float64Array {
  const scale = diagonal(a);
  for (let i = 0; i < scale.length; i++) scale[i] = 1 / (Math.sqrt(Math.abs(scale[i])) || 1);
  return scale;
}

/** The largest magnitude in a row once the columns are scaled. */
export function scaledRowNorm(a: SparseMatrix, row: number, scale: Float64Array): number {
  let norm = 0;
  for (let k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
    norm = Math.max(norm, Math.abs(a.values[k]) * scale[a.column[k]]);
  }
  return norm;
}
