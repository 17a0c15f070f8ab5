import {
  boundLargestEigenvalue,
  diagonal,
  magnitudesOf,
  multiply,
  type SparseMatrix,
} from '@ritz/linalg';
import { boxCentre, evaluate } from '@ritz/expression';
import { largestOnPieces, type RelativePieces } from '../prepare/pieces.ts';
import type { PreparedMatrix, PreparedSystem } from '../prepare/prepared-system.ts';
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
  /** In a saddle point, the blocks in which it has entries, as `MatrixTerms` records them. */
  readonly reach?: number;
}

export type TermMeasure = Pick<Spectrum, 'measure' | 'coarseNorm'>;

/** Lanczos's steps end once the bound is at most so many times the eigenvalue. */
const SHARPNESS = 1.2;
/** The same for the square of a structure's term's norm, which only widens other bounds, and for a merged one's. */
const ROUGH_SHARPNESS = { kept: 4, merged: 100 };
/** A bound from pieces is taken to be sharp if a row of the term is at least this share of it. */
const SHARP_SHARE = 1 / 8;

/**
 * Bounds of extreme eigenvalues in X. Assembly proves most of them. For the others, Lanczos approaches
 * from the unsafe side, so it either goes on until its polynomial proves a bound, or its estimate is
 * moved by a margin and confirmed by factorising the shifted matrix. Each bound is moved again by the
 * rounding of the matrix's entries.
 */
export class Spectrum {
  private readonly unit: number;
  private wider?: Factorizer;
  private piecesInX?: number;
  private underflow?: number;

  constructor(
    private readonly x: InnerProduct,
    private readonly factorizer: Factorizer,
    private readonly system: PreparedSystem,
  ) {
    this.unit = system.unit;
  }

  /**
   * Unless `sharpNorm` asks for more, an unsymmetric term's norm is that of its magnitude. If X is
   * about the sum of the terms' symmetric parts with `weights`, no term can exceed its share of X.
   */
  measure(
    terms: readonly PreparedMatrix[],
    sharpNorm: (term: PreparedMatrix) => boolean,
    weights?: ArrayLike<number>,
  ): MeasuredMatrix[] {
    const coarse = terms.map(({ magnitude }) => this.x.roundOffScale(magnitude));
    const roundOffs = coarse.map((scale) => this.x.sharpened(scale));
    // A mass has to be shown to be semidefinite.
    const isSigned = terms.some((term) => term.sign ?? this.system.mass?.includes(term));
    if (this.wantsNormsOnly() && !isSigned) {
      return terms.map((term, q) => {
        const sharpness = term.matrix === term.transposed ? ROUGH_SHARPNESS.kept : SHARPNESS;
        const norm = this.largestSingularValue(term, roundOffs[q], sharpness);
        return { ...term, roundOff: roundOffs[q], lower: -norm, upper: norm, norm };
      });
    }
    const signs = terms.map((_, q) => (weights && weights[q] < 0 ? -1 : 1));
    const against = terms.map((term, q) => this.againstSign(signs[q], term, roundOffs[q]));
    const whole = against.reduce(
      (sum, own, q) => sum + Math.abs(weights?.[q] ?? 0) * (own + this.unit * roundOffs[q].norm),
      1 + this.x.slack + (weights ? this.distanceFromX(terms, weights) : 0),
    );
    return terms.map((term, q) => {
      const roundOff = roundOffs[q];
      const share = whole / Math.abs(weights?.[q] ?? 0);
      const proved = this.fromPieces(signs[q], term);
      const known = Math.min(share, proved);
      const isEnough =
        this.largestOnDiagonal(signs[q], term.symmetricPart) >= 0.99 * share ||
        coarse[q].norm / this.x.scale.norm >= SHARP_SHARE * proved ||
        (!sharpNorm(term) && (proved < Infinity || (term.sign === signs[q] && share < Infinity)));
      const along = isEnough
        ? known
        : Math.min(known, this.largestEigenvalue(signs[q], term.symmetricPart, roundOff, known));
      const [lower, upper] = signs[q] > 0 ? [-against[q], along] : [-along, against[q]];
      let norm = Math.max(upper, -lower);
      if (term.matrix !== term.transposed)
        norm = sharpNorm(term) ? this.largestSingularValue(term, roundOff) : roundOff.norm;
      return { ...term, roundOff, lower, upper, norm };
    });
  }

  /** An upper bound of the norm of X less the sum of the terms' symmetric parts, but for its rounding. */
  distanceFromX(terms: readonly PreparedMatrix[], weights: ArrayLike<number>): number {
    const sum: WeightedMatrices = terms.map(({ symmetricPart }, q) => [weights[q], symmetricPart]);
    const difference = this.factorizer.combine([...sum, [-1, this.x.matrix]]);
    return this.x.roundOffScale(magnitudesOf(difference)).norm;
  }

  /** An upper bound of a term's norm that may be ten times too large, for the price of two factorizations. */
  coarseNorm(term: PreparedMatrix): number {
    const proved = Math.max(this.fromPieces(1, term), this.fromPieces(-1, term));
    if (proved < Infinity) return proved;
    const { matrix, transposed, magnitude } = term;
    const roundOff = this.x.roundOffScale(magnitude);
    if (this.wantsNormsOnly())
      return this.largestSingularValue(term, roundOff, ROUGH_SHARPNESS.merged);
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
    const roundOff = this.roundingOfSum(terms, theta);
    for (const share of [0.999, 0.99, 0.9, 0.5, 0.1, 0.01, 1e-4]) {
      if (!isDefinite(this.factorizer, [...sum, [-share / value, x.matrix]])) continue;
      const lower = (share / value) * (1 - x.slack) - roundOff;
      return lower > 0 ? { lower, vector } : undefined;
    }
    return undefined;
  }

  /** Bounds the rounding of the terms' entries and of their sum, in X. */
  roundingOfSum(terms: readonly MeasuredMatrix[], theta: ArrayLike<number>): number {
    return (
      (this.unit + (terms.length * Number.EPSILON) / 2) *
      terms.reduce((total, term, q) => total + Math.abs(theta[q]) * term.roundOff.norm, 0)
    );
  }

  /** A structure's terms are indefinite, and its stability bound does without their eigenvalues. */
  private wantsNormsOnly(): boolean {
    const { stiffness, firstDriver } = this.system;
    return firstDriver !== undefined || (stiffness !== undefined && this.factorizer.isDear);
  }

  /** The largest eigenvalue of the term with the other sign. */
  private againstSign(sign: number, term: PreparedMatrix, roundOff: RoundOffScale): number {
    if (term.sign === sign) return this.widened(this.unit * roundOff.norm, roundOff);
    const proved = this.fromPieces(-sign, term);
    return proved < Infinity ? proved : this.largestEigenvalue(-sign, term.symmetricPart, roundOff);
  }

  /** The largest eigenvalue of sign · term, if its pieces bound it with little loss to rounding. */
  private fromPieces(sign: number, { pieces }: PreparedMatrix): number {
    if (pieces === undefined) return Infinity;
    const whole = (this.piecesInX ??= this.measurePieces());
    const largest = largestOnPieces(pieces, sign) + this.assemblyError(pieces);
    return whole < Infinity ? whole * largest : Infinity;
  }

  /** How far a term's matrix may be, in X, from what its pieces describe. */
  private assemblyError({ rounding }: RelativePieces): number {
    // The pattern's values are zero, so its scale is only the allowance for underflow.
    this.underflow ??= this.x.roundOffScale(this.factorizer.shared.pattern).norm;
    return this.unit * (rounding * this.x.scale.norm + this.underflow);
  }

  /** How many times X the pieces' sum at the centre can be. X is that sum, and the other terms. */
  private measurePieces(): number {
    const { operator, parameters, innerProductGiven } = this.system;
    const centre = boxCentre(parameters);
    let [whole, rounding] = [1 + this.x.slack, 0];
    for (const term of operator) {
      const theta = evaluate(term.coefficient, centre);
      if (term.pieces) {
        rounding += Math.abs(theta) * this.assemblyError(term.pieces);
      } else {
        const roundOff = this.x.roundOffScale(term.magnitude);
        whole += Math.abs(theta) * this.againstSign(Math.sign(theta), term, roundOff);
      }
    }
    return rounding < 0.1 && !innerProductGiven ? whole / (1 - 2 * rounding) : Infinity;
  }

  /** Never below zero, which is all that a semidefinite term's other side needs. */
  private largestEigenvalue(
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
  private largestOnDiagonal(sign: number, symmetric: SparseMatrix): number {
    const roots = this.x.diagonalRoots;
    return diagonal(symmetric).reduce(
      (largest, entry, i) => Math.max(largest, (sign * entry) / (roots[i] * roots[i])),
      0,
    );
  }

  private largestSingularValue(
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
