import { diagonal, multiply, twoByTwo, type SparseMatrix } from '@ritz/linalg';
import type { PreparedMatrix } from '../prepare/prepared-system.ts';
import { isDefinite, worstFactorError } from './definiteness.ts';
import { Factorizer, type WeightedMatrices } from './factorizer.ts';
import type { InnerProduct, RoundOffScale } from './inner-product.ts';

/** A matrix term with proven bounds in X. */
export interface MeasuredMatrix extends PreparedMatrix {
  readonly roundOff: RoundOffScale;
  /** lower ≤ vᵀMv / vᵀXv ≤ upper. */
  readonly lower: number;
  readonly upper: number;
  /** At least the largest singular value. */
  readonly norm: number;
}

export type TermMeasure = Pick<Spectrum, 'measure' | 'coarseNorm'>;

/**
 * Bounds of extreme eigenvalues in X. Lanczos approaches them from the unsafe side, so each is moved
 * by a margin, confirmed by factorising the shifted matrix, and moved again by the rounding of that
 * matrix's entries.
 */
export class Spectrum {
  private wider?: Factorizer;
  private doubled?: Factorizer;

  constructor(
    private readonly x: InnerProduct,
    private readonly factorizer: Factorizer,
    private readonly unit: number,
  ) {}

  /**
   * Unless `sharpNorm` asks for more, an unsymmetric term's norm is that of its magnitude. If X is
   * the sum of the terms' symmetric parts with `weights`, no term can exceed its share of X.
   */
  measure(
    terms: readonly PreparedMatrix[],
    sharpNorm: (term: PreparedMatrix) => boolean,
    weights?: ArrayLike<number>,
  ): MeasuredMatrix[] {
    const roundOffs = terms.map(({ magnitude }) =>
      this.x.sharpened(this.x.roundOffScale(magnitude)),
    );
    const signs = terms.map((_, q) => (weights && weights[q] < 0 ? -1 : 1));
    const against = terms.map(({ symmetricPart }, q) =>
      this.largestEigenvalue(-signs[q], symmetricPart, roundOffs[q]),
    );
    const whole = against.reduce(
      (sum, own, q) => sum + Math.abs(weights?.[q] ?? 0) * (own + this.unit * roundOffs[q].norm),
      1 + this.x.slack,
    );
    return terms.map((term, q) => {
      const roundOff = roundOffs[q];
      const share = whole / Math.abs(weights?.[q] ?? 0);
      const along =
        this.largestOnDiagonal(signs[q], term.symmetricPart) >= 0.99 * share
          ? share
          : this.largestEigenvalue(signs[q], term.symmetricPart, roundOff);
      const [lower, upper] = signs[q] > 0 ? [-against[q], along] : [-along, against[q]];
      let norm = Math.max(upper, -lower);
      if (term.matrix !== term.transposed)
        norm = sharpNorm(term) ? this.largestSingularValue(term, roundOff) : roundOff.norm;
      return { ...term, roundOff, lower, upper, norm };
    });
  }

  /** An upper bound of a term's norm that may be ten times too large, for the price of two factorizations. */
  coarseNorm({ matrix, transposed, magnitude }: PreparedMatrix): number {
    const roundOff = this.x.roundOffScale(magnitude);
    if (matrix !== transposed) return roundOff.norm;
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

  /** Whether Σ θ_q sym(A_q) − shift · X is positive definite. */
  exceeds(terms: readonly PreparedMatrix[], theta: ArrayLike<number>, shift: number): boolean {
    const sum: WeightedMatrices = terms.map(({ symmetricPart }, q) => [theta[q], symmetricPart]);
    return isDefinite(this.factorizer, [...sum, [-shift, this.x.matrix]]);
  }

  /** The least eigenvalue of Σ θ_q sym(A_q) from below, and a vector near it; undefined unless positive. */
  coercivity(
    terms: readonly MeasuredMatrix[],
    theta: ArrayLike<number>,
  ): { lower: number; vector: Float64Array } | undefined {
    const { x } = this;
    const sum: WeightedMatrices = terms.map(({ symmetricPart }, q) => [theta[q], symmetricPart]);
    const factor = this.factorizer.definite(sum);
    if (factor === undefined) return undefined;
    const { value, vector } = x.lanczos.largest((v) => {
      factor.solveUpper(v);
      v.set(multiply(x.matrix, v));
      factor.solveLower(v);
    }, 1e-4);
    factor.solveUpper(vector);
    const roundOff =
      (this.unit + (terms.length * Number.EPSILON) / 2) *
      terms.reduce((total, term, q) => total + Math.abs(theta[q]) * term.roundOff.norm, 0);
    for (const share of [0.999, 0.99, 0.9, 0.5, 0.1, 0.01, 1e-4]) {
      if (!this.exceeds(terms, theta, share / value)) continue;
      const lower = (share / value) * (1 - x.slack) - roundOff;
      return lower > 0 ? { lower, vector } : undefined;
    }
    return undefined;
  }

  /** Never below zero, which is all that a semidefinite term's other side needs. */
  private largestEigenvalue(
    sign: number,
    symmetric: SparseMatrix,
    roundOff: RoundOffScale,
  ): number {
    const isAbove = (shift: number): boolean => this.isAbove(shift, sign, symmetric);
    const nearZero = this.unit * roundOff.norm;
    const onDiagonal = this.largestOnDiagonal(sign, symmetric);
    if (
      onDiagonal <= nearZero &&
      (isDominated(sign, symmetric, roundOff.roots, this.unit) || isAbove(nearZero))
    )
      return this.widened(nearZero, roundOff);
    const { value } = this.x.lanczos.largest((v) => this.x.apply(symmetric, v, sign), 5e-3);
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
  private largestOnDiagonal(sign: number, symmetric: SparseMatrix): number {
    const roots = this.x.diagonalRoots;
    return diagonal(symmetric).reduce(
      (largest, entry, i) => Math.max(largest, (sign * entry) / (roots[i] * roots[i])),
      0,
    );
  }

  /** γ exceeds it if [[γX, M], [Mᵀ, γX]] is positive definite. */
  private largestSingularValue(
    { matrix, transposed }: PreparedMatrix,
    roundOff: RoundOffScale,
  ): number {
    const { value } = this.x.lanczos.largest((v) => {
      this.x.apply(matrix, v, 1 / roundOff.norm);
      this.x.apply(transposed, v, 1 / roundOff.norm);
    }, 5e-3);
    const { pattern } = this.factorizer.shared;
    const doubled = (this.doubled ??= new Factorizer([
      twoByTwo([pattern, pattern, pattern, pattern]),
    ]));
    const twice = twoByTwo([this.x.matrix, undefined, undefined, this.x.matrix]);
    const beside = twoByTwo([undefined, matrix, transposed, undefined]);
    const isAbove = (shift: number): boolean =>
      isDefinite(doubled, [
        [shift, twice],
        [1, beside],
      ]);
    return this.confirm(Math.max(Math.sqrt(value), this.unit) * roundOff.norm, isAbove, roundOff);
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

  private widened(shift: number, roundOff: RoundOffScale): number {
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
