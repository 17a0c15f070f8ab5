// A Cholesky factorization's round-off grows with its fill, so it can exceed any allowance that goes
// by the matrix's rows. So it is measured, or else allowed its worst case.
import {
  addScaled,
  divideBy,
  norm,
  LEAST_COMPONENT,
  multiplyCompensated,
  randomStart,
  type Cholesky,
  type SparseMatrix,
} from '@ritz/linalg';
import type { Factorizer, WeightedMatrices } from './factorizer.ts';

const MOST_STEPS = 40;

/** Whether a symmetric sum is positive definite, but for the rounding of its entries. */
export function isDefinite(factorizer: Factorizer, terms: WeightedMatrices): boolean {
  const factor = factorizer.definite(terms);
  return factor !== undefined && factorError(factorizer.shared.combine(terms), factor, 0.9) < 1;
}

/**
 * At worst, a factor's error lies within ± this times the matrix's diagonal: entry (i, j) takes a
 * rounding for each entry of the factor's shorter row, and a few more, each of at most √(S_ii S_jj).
 */
export function worstFactorError({ analysis }: Factorizer): number {
  return (analysis.factorEntries + 4 * analysis.size) * Number.EPSILON;
}

/**
 * An upper bound of ‖I − G⁻¹ S G⁻ᵀ‖ for S's computed factor G, improved until it is small `enough`.
 * After k steps of the power method, a vector is no shorter than the norm's k-th power times its
 * first component along the worst direction.
 */
export function factorError(matrix: SparseMatrix, factor: Cholesky, enough: number): number {
  const z = randomStart(matrix.rows);
  const [v, image] = [0, 1].map(() => new Float64Array(matrix.rows));
  let logGrowth = -Math.log(LEAST_COMPONENT);
  let bound = Infinity;
  for (let step = 1; step <= MOST_STEPS && bound > enough; step++) {
    v.set(z);
    factor.solveUpper(v);
    multiplyCompensated(matrix, v, image);
    factor.solveLower(image);
    const length = norm(addScaled(z, -1, image));
    logGrowth += Math.log(length);
    bound = Math.min(bound, Math.exp(logGrowth / step));
    divideBy(z, length);
  }
  return bound;
}
