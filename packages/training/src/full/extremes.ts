import { boundLargestEigenvalue, diagonal, type SparseMatrix } from '@ritz/linalg';
import type { PreparedMatrix } from '../prepare/prepared-system.ts';
import { isDefinite, worstFactorError } from './definiteness.ts';
import { Factorizer, type WeightedMatrices } from './factorizer.ts';
import type { InnerProduct, RoundOffScale } from './inner-product.ts';

/** Lanczos's steps end once the bound is at most so many times the eigenvalue. */
export const SHARPNESS = 1.2;

/**
 * Bounds of one matrix's extreme eigenvalues in X, by computation. Lanczos approaches from the unsafe
 * side, so it either goes on until its polynomial proves a bound, or its estimate is moved by a margin
 * and confirmed by factorising the shifted matrix. Each bound is moved again by the rounding of the
 * matrix's entries.
 */
export class Extremes {
  private wider?: Factorizer;

  constructor(
    private readonly x: InnerProduct,
    private readonly factorizer: Factorizer,
    private readonly unit: number,
  ) {}

  /** A symmetric term's norm, by factorizations alone. It may be ten times too large. */
  coarseNorm({ matrix, magnitude }: PreparedMatrix, roundOff: RoundOffScale): number {
    let shift = Math.max(4 * this.largestOnDiagonal(1, magnitude), 1e-9 * roundOff.norm);
    const factorizer = this.factorizerFor(matrix);
    const worstCase = (): number =>
      worstFactorError(factorizer) * (shift * this.x.scale.norm + roundOff.norm);
    // There may be hundreds of such terms, so their factors are measured only if the worst case matters.
    const measured = !(worstCase() < 0.01 * shift);
    const isAbove = (sign: number): boolean =>
      measured
        ? this.isAbove(shift, sign, matrix)
        : factorizer.definite(this.shifted(shift, sign, matrix)) !== undefined;
    for (const sign of [1, -1]) while (shift < roundOff.norm && !isAbove(sign)) shift *= 8;
    return this.widened(Math.min(shift + (measured ? 0 : worstCase()), roundOff.norm), roundOff);
  }

  /** Never below zero, which is all that a semidefinite term's other side needs. */
  largestEigenvalue(
    sign: number,
    symmetric: SparseMatrix,
    roundOff: RoundOffScale,
    known = Infinity,
  ): number {
    const isAbove = (shift: number): boolean => this.isAbove(shift, sign, symmetric);
    const nearZero = this.unit * roundOff.norm;
    const onDiagonal = this.largestOnDiagonal(sign, symmetric);
    if (
      onDiagonal <= nearZero &&
      (isDominated(sign, symmetric, roundOff.roots, this.unit) || isAbove(nearZero))
    )
      return this.widened(nearZero, roundOff);
    const apply = (v: Float64Array): void => this.x.apply(symmetric, v, sign);
    const proved =
      this.factorizer.isDear &&
      boundLargestEigenvalue(symmetric.rows, apply, SHARPNESS, Math.min(known, roundOff.norm));
    if (proved) return this.widened(proved, roundOff);
    const { value } = this.x.lanczos.largest(apply, 5e-3);
    return this.confirm(Math.max(value, onDiagonal, nearZero), isAbove, roundOff);
  }

  private isAbove(shift: number, sign: number, symmetric: SparseMatrix): boolean {
    return isDefinite(this.factorizerFor(symmetric), this.shifted(shift, sign, symmetric));
  }

  private shifted(shift: number, sign: number, symmetric: SparseMatrix): WeightedMatrices {
    return [
      [shift, this.x.matrix],
      [-sign, symmetric],
    ];
  }

  /** The largest Rayleigh quotient of a unit vector, which is no more than the largest eigenvalue. */
  largestOnDiagonal(sign: number, symmetric: SparseMatrix): number {
    const roots = this.x.diagonalRoots;
    return diagonal(symmetric).reduce(
      (largest, entry, i) => Math.max(largest, (sign * entry) / (roots[i] * roots[i])),
      0,
    );
  }

  largestSingularValue(
    { matrix, transposed }: PreparedMatrix,
    roundOff: RoundOffScale,
    sharpness = SHARPNESS,
  ): number {
    const apply = (v: Float64Array): void => {
      this.x.apply(matrix, v, 1 / roundOff.norm);
      this.x.apply(transposed, v, 1 / roundOff.norm);
    };
    const square = boundLargestEigenvalue(matrix.rows, apply, sharpness, 1) ?? 1;
    return this.widened(Math.sqrt(square) * roundOff.norm, roundOff);
  }

  /** The magnitude's norm bounds every eigenvalue and singular value, so the search ends there. */
  private confirm(
    estimate: number,
    isAbove: (shift: number) => boolean,
    roundOff: RoundOffScale,
  ): number {
    for (let margin = 0.01; estimate * (1 + margin) < roundOff.norm; margin *= 5) {
      if (isAbove(estimate * (1 + margin))) return this.widened(estimate * (1 + margin), roundOff);
    }
    return this.widened(roundOff.norm, roundOff);
  }

  widened(shift: number, roundOff: RoundOffScale): number {
    return shift * (1 + this.x.slack) + this.unit * roundOff.norm;
  }

  /** An output's matrix may couple unknowns that the operator does not. */
  private factorizerFor(matrix: SparseMatrix): Factorizer {
    const fitting = [this.factorizer, this.wider].find((candidate) =>
      candidate?.shared.holds(matrix),
    );
    return fitting ?? (this.wider = new Factorizer([this.x.matrix, matrix]));
  }
}

/** Whether sign · M ≤ unit · diag(roots²), by Gershgorin's theorem. */
function isDominated(
  sign: number,
  { rows, rowStart, column, values }: SparseMatrix,
  roots: Float64Array,
  unit: number,
): boolean {
  for (let i = 0; i < rows; i++) {
    let [edge, magnitude] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      edge += column[k] === i ? sign * values[k] : Math.abs(values[k]);
      magnitude += Math.abs(values[k]);
    }
    const rounding = ((rowStart[i + 1] - rowStart[i]) * Number.EPSILON * magnitude) / 2;
    if (edge + rounding > unit * roots[i] * roots[i]) return false;
  }
  return true;
}
