import { magnitudesOf, multiply } from '@ritz/linalg';
import { boxCentre, evaluate } from '@ritz/expression';
import { largestOnPieces, type RelativePieces } from '../prepare/pieces.ts';
import type { PreparedMatrix, PreparedSystem } from '../prepare/prepared-system.ts';
import { isDefinite } from './definiteness.ts';
import { Extremes, SHARPNESS } from './extremes.ts';
import type { Factorizer, WeightedMatrices } from './factorizer.ts';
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

/** `SHARPNESS` for the square of a structure's term's norm, which only widens other bounds, and for a merged one's. */
const ROUGH_SHARPNESS = { kept: 4, merged: 100 };
/** A bound from pieces is taken to be sharp if a row of the term is at least this share of it. */
const SHARP_SHARE = 1 / 8;

/** Bounds of the terms' eigenvalues in X. Assembly proves most of them, and `Extremes` computes the others. */
export class Spectrum {
  private readonly unit: number;
  private readonly extremes: Extremes;
  private piecesInX?: number;
  private underflow?: number;

  constructor(
    private readonly x: InnerProduct,
    private readonly factorizer: Factorizer,
    private readonly system: PreparedSystem,
  ) {
    this.unit = system.unit;
    this.extremes = new Extremes(x, factorizer, system.unit);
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
        const norm = this.extremes.largestSingularValue(term, roundOffs[q], sharpness);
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
        this.extremes.largestOnDiagonal(signs[q], term.symmetricPart) >= 0.99 * share ||
        coarse[q].norm / this.x.scale.norm >= SHARP_SHARE * proved ||
        (!sharpNorm(term) && (proved < Infinity || (term.sign === signs[q] && share < Infinity)));
      const along = isEnough
        ? known
        : Math.min(
            known,
            this.extremes.largestEigenvalue(signs[q], term.symmetricPart, roundOff, known),
          );
      const [lower, upper] = signs[q] > 0 ? [-against[q], along] : [-along, against[q]];
      let norm = Math.max(upper, -lower);
      if (term.matrix !== term.transposed)
        norm = sharpNorm(term) ? this.extremes.largestSingularValue(term, roundOff) : roundOff.norm;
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
      return this.extremes.largestSingularValue(term, roundOff, ROUGH_SHARPNESS.merged);
    return matrix === transposed ? this.extremes.coarseNorm(term, roundOff) : roundOff.norm;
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
    if (term.sign === sign) return this.extremes.widened(this.unit * roundOff.norm, roundOff);
    const proved = this.fromPieces(-sign, term);
    return proved < Infinity
      ? proved
      : this.extremes.largestEigenvalue(-sign, term.symmetricPart, roundOff);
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
}
