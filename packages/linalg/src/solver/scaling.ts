import { type SparseMatrix, diagonal } from '../sparse/matrix.ts';

/** Equilibration ends when each row's sum is within this factor of 1. */
const BALANCED = 1.3;
const MAX_SWEEPS = 60;
/** A diagonal entry with this share of its row's sum tells the unknown's unit. */
const TELLING_DIAGONAL = 0.02;

/**
 * Factors that, applied on both sides of a symmetric A, bring each row's sum of magnitudes near 1,
 * by Sinkhorn and Knopp's iteration from `start`. Balancing sums, unlike maxima, also settles the
 * ratio of the blocks of a saddle-point matrix. A factor is NaN if its row is not finite.
 */
export function equilibrate(a: SparseMatrix, start?: Float64Array): Float64Array {
  const { rows, rowStart, column, values } = a;
  let scale = start?.slice() ?? new Float64Array(rows).fill(1);
  let next = new Float64Array(rows);
  for (let sweep = 0, balanced = false; sweep < MAX_SWEEPS && !balanced; sweep++) {
    balanced = true;
    for (let i = 0, k = 0; i < rows; i++) {
      let sum = 0;
      for (const end = rowStart[i + 1]; k < end; k++) sum += Math.abs(values[k]) * scale[column[k]];
      sum = sum === 0 ? 1 : sum * scale[i];
      if (sum > BALANCED || sum < 1 / BALANCED) balanced = false;
      next[i] = sum < Infinity ? scale[i] / Math.sqrt(sum) : NaN;
    }
    [scale, next] = [next, scale];
  }
  return scale;
}

/**
 * A start for equilibrating A, from a like matrix's diagonal and equilibration. Each strong diagonal
 * entry keeps its scaled value, and an unknown coupled only to such follows them. That is exact when
 * only a viscosity has changed, which the iteration would take dozens of sweeps to find.
 */
export function carryScaling(
  a: SparseMatrix,
  like: { readonly diagonal: Float64Array; readonly scale: Float64Array },
): Float64Array {
  const { rows, rowStart, column, values } = a;
  const told = diagonal(a);
  for (let i = 0; i < rows; i++) {
    const share = Math.abs(like.diagonal[i]) * like.scale[i] ** 2;
    told[i] =
      share > TELLING_DIAGONAL && told[i] !== 0 ? Math.sqrt(share / Math.abs(told[i])) : NaN;
  }
  return told.map((factor, i) => {
    if (factor > 0 && factor < Infinity) return factor;
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1] && sum >= 0; k++) {
      if (column[k] !== i && values[k] !== 0) sum += Math.abs(values[k]) * told[column[k]];
    }
    return sum > 0 && sum < Infinity ? 1 / sum : like.scale[i];
  });
}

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
