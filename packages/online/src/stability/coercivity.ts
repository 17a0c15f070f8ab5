import { DualSimplex, unpackColumns } from '@ritz/linalg';
import type { CoercivityData } from '../reduced-model.ts';

/**
 * A lower bound of the coercivity constant min_v Σ θ_q y_q(v). For any multipliers λ ≥ 0,
 *
 *     Σ θ_q y_q ≥ Σ_m λ_m constants_m + Σ_q min (θ_q − Σ_m λ_m anchors_mq) y_q,
 *
 * each y_q ranging over its own interval. Min-theta and the successive constraint method only
 * choose λ, so neither a coefficient of the wrong sign nor an inexact LP can make it false.
 */
export class CoercivityBound {
  private readonly anchors: Float64Array[];
  private readonly chooseMultipliers: (theta: Float64Array) => Float64Array;
  private readonly remainder: Float64Array;
  private readonly uncertainty: Float64Array;

  constructor(private readonly data: CoercivityData) {
    const { method, lower, upper, constants } = data;
    this.anchors = unpackColumns(data.anchors);
    this.remainder = new Float64Array(lower.length);
    this.uncertainty = new Float64Array(lower.length);
    if (method === 'scm') {
      const simplex = new DualSimplex({ lower, upper, rows: this.anchors, limits: constants });
      this.chooseMultipliers = (theta) => simplex.solve(theta);
    } else {
      const multiplier = new Float64Array(1);
      this.chooseMultipliers = (theta) => {
        multiplier[0] = leastRatio(theta, this.anchors[0]);
        return multiplier;
      };
    }
  }

  /** θ and the bounds of its rounding errors are the arrays' leading entries. */
  at(theta: Float64Array, errors: Float64Array): number {
    const { anchors, remainder, uncertainty } = this;
    const { lower, upper, constants } = this.data;
    const multipliers = this.chooseMultipliers(theta);
    const terms = lower.length;
    const rounding = (terms + 2) * Number.EPSILON;
    let sum = 0;
    let magnitude = 0;
    for (let q = 0; q < terms; q++) {
      remainder[q] = theta[q];
      uncertainty[q] = errors[q] + rounding * Math.abs(theta[q]);
    }
    for (let m = 0; m < anchors.length; m++) {
      const multiplier = multipliers[m];
      if (!(multiplier > 0)) continue;
      sum += multiplier * constants[m];
      magnitude += Math.abs(multiplier * constants[m]);
      for (let q = 0; q < terms; q++) {
        remainder[q] -= multiplier * anchors[m][q];
        uncertainty[q] += rounding * Math.abs(multiplier * anchors[m][q]);
      }
    }
    for (let q = 0; q < terms; q++) {
      const least = remainder[q] - uncertainty[q];
      const most = remainder[q] + uncertainty[q];
      const worst = Math.min(least * lower[q], least * upper[q], most * lower[q], most * upper[q]);
      sum += worst;
      magnitude += Math.abs(worst);
    }
    return sum - rounding * magnitude;
  }
}

function leastRatio(theta: Float64Array, anchor: Float64Array): number {
  let least = Infinity;
  for (let q = 0; q < anchor.length; q++)
    if (anchor[q] !== 0) least = Math.min(least, theta[q] / anchor[q]);
  return least;
}
