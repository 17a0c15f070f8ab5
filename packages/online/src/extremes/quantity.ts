import { UNDERFLOW } from '@ritz/expression';
import { dot, norm } from '@ritz/linalg';
import type { Derivatives } from '@ritz/model';

/** What a sum of squares may lose to underflow, once its root is taken. */
export const LOST_LENGTH = 1e-150;

/** A derivative's components: those of the reduced state lie within `spread`, and the full ones within `error` of those. */
export type Components = Record<'value' | 'spread' | 'error', Float64Array>;

/**
 * What a site or a cluster offers to the maximum: its one component or the length of all, times the
 * sign that makes a minimum a maximum.
 */
export class Quantity {
  /** After `measure`: no reduced value is above `reach`, and the full ones are within `error` of them. */
  reach = 0;
  error = 0;
  /** After `differentiate`: the derivatives at the centre, and how far the full ones may be from them. */
  readonly slope: Float64Array;
  readonly bound: Float64Array;
  private readonly jets: Components[] = [];

  constructor(
    private readonly sign: number,
    private readonly isLength: boolean,
    readonly count: number,
    private readonly derivatives: Derivatives,
  ) {
    [this.slope, this.bound] = [derivatives.jet(), derivatives.jet()];
  }

  /** Derivative d's components, for the caller to fill. */
  components(d: number): Components {
    const { jets, count } = this;
    while (jets.length <= d) {
      const [value, spread, error] = [0, 1, 2].map(() => new Float64Array(count));
      jets.push({ value, spread, error });
    }
    return jets[d];
  }

  measure(): void {
    const { sign, count } = this;
    const { value, spread, error } = this.jets[0];
    if (!this.isLength) {
      this.reach = sign * value[0] + spread[0];
      this.error = error[0] + UNDERFLOW;
      return;
    }
    let [squares, errors] = [0, 0];
    for (let i = 0; i < count; i++) {
      squares += Math.max(Math.abs(value[i]) + sign * spread[i], 0) ** 2;
      errors += error[i] ** 2;
    }
    this.reach = sign * Math.sqrt(squares);
    this.error = Math.sqrt(errors) + LOST_LENGTH;
  }

  /** For the first `count` derivatives, of sites whose full quantity is at least `least`. */
  differentiate(count: number, least: number): void {
    const { sign, slope, bound, jets } = this;
    if (this.isLength) return this.differentiateLength(count, sign > 0 ? least : 0);
    for (let d = 1; d < count; d++) {
      slope[d] = sign * jets[d].value[0];
      bound[d] = jets[d].spread[0] + jets[d].error[0] + UNDERFLOW;
    }
  }

  /** With n = y / ‖y‖, the gradient is n · y_i, and the Hessian n · y_ij + y_iᵀ (I − n nᵀ) y_j / ‖y‖. */
  private differentiateLength(count: number, least: number): void {
    const { sign, slope, bound, jets } = this;
    const size = (d: number): number => norm(jets[d].value);
    const gap = (d: number): number => norm(jets[d].spread) + norm(jets[d].error) + UNDERFLOW;
    const [length, error] = [size(0), gap(0)];
    const shortest = Math.max(length - error, least, 0);
    const direction = jets[0].value.map((entry) => (length > 0 ? entry / length : 0));
    // No more than this parts the full direction from the reduced one.
    const turn = Math.min(2, (2 * error) / (length + shortest));
    for (let d = 1; d < count; d++) {
      slope[d] = sign * dot(direction, jets[d].value);
      bound[d] = gap(d) + turn * size(d);
      const split = this.derivatives.splits[d];
      if (split.length === 2) continue;
      const [, i, j] = split;
      const bend = dot(jets[i].value, jets[j].value) - slope[i] * slope[j];
      const change = gap(i) * (size(j) + gap(j)) + size(i) * (gap(j) + turn * size(j));
      if (length > 0) slope[d] += (sign * bend) / length;
      bound[d] +=
        length > 0 ? (change + (Math.abs(bend) * error) / length + UNDERFLOW) / shortest : Infinity;
    }
  }
}
