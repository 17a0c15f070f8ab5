import { UNDERFLOW } from '@ritz/expression';
import { norm } from '@ritz/linalg';
import type { Terms } from '../coefficients.ts';
import type { SaddleData } from '../reduced-model.ts';

/** Covers the rounding of these short formulas. */
const ROUND_UP = 1 + 2 ** -40;

/** How the norms of an operator's blocks of residuals bound those of its blocks of errors. */
export interface BlockInverse {
  readonly count: number;
  /** False if it has no bound there. Its data describe operators within `difference` of each other. */
  moveTo(
    point: ArrayLike<number>,
    doubts: ArrayLike<number> | undefined,
    difference: number,
  ): boolean;
  /** Each error is a norm of the residuals, and grows with each of them. */
  apply(residuals: Float64Array, errors: Float64Array): void;
}

/**
 * The bounds of a proved saddle point. The proof is for an operator that differs from the full one by
 * round-off, and by what merging terms left over. That difference, applied to the error, counts as
 * more residual.
 */
export class BlockStability {
  readonly count: number;
  private difference = 0;
  /** The error's norm is at most this times what it would be with no difference. */
  private growth = 0;
  private readonly scratch: Float64Array[];

  constructor(
    private readonly inverse: BlockInverse,
    readonly data: SaddleData,
    private readonly operator: Terms,
  ) {
    this.count = inverse.count;
    this.scratch = [0, 1].map(() => new Float64Array(this.count));
  }

  /** A lower bound of the whole operator's least singular value, or 0. The coefficients must be there. */
  at(point: ArrayLike<number>): number {
    return this.within(point, undefined, this.operator.weightedMagnitude(0, this.data.slack));
  }

  /** The same for all points within `doubts` of this one, at none of which Σ |θ_q| slack_q is above `slack`. */
  within(point: ArrayLike<number>, doubts: ArrayLike<number> | undefined, slack: number): number {
    const { inverse, data } = this;
    const [unit, column] = this.scratch;
    this.difference = slack + data.shift;
    if (!inverse.moveTo(point, doubts, this.difference)) return 0;
    let gain = 0;
    for (let i = 0; i < this.count; i++) {
      unit.fill(0)[i] = 1;
      inverse.apply(unit, column);
      gain = Math.hypot(gain, ROUND_UP * norm(column));
    }
    const share = this.difference * gain;
    if (!(share < 0.5)) return 0;
    this.growth = ROUND_UP / (1 - share);
    return 1 / (gain * this.growth);
  }

  /** Bounds each block of the solution whose right side has these blocks. */
  errors(residuals: Float64Array, errors: Float64Array): Float64Array {
    const [larger] = this.scratch;
    this.inverse.apply(residuals, errors);
    const more = this.difference * this.growth * norm(errors);
    for (let i = 0; i < this.count; i++) larger[i] = residuals[i] + more;
    this.inverse.apply(larger, errors);
    const least = norm(residuals) > 0 ? UNDERFLOW : 0;
    for (let i = 0; i < this.count; i++) errors[i] = ROUND_UP * errors[i] + least;
    return errors;
  }
}
