import { norm, unpackColumns } from '@ritz/linalg';
import type { ResidualPart } from '../reduced-model.ts';
import type { VectorJet } from './affine-product.ts';
import { TINY } from './bounds.ts';
import type { Terms } from './coefficients.ts';

/** How far one sum's share of a residual may be from the computed one, in the dual norm. */
export class ResidualFloor {
  /** Upper bounds of the columns' dual norms. */
  readonly norms: Float64Array;
  private readonly allowance: Float64Array;
  /** For each derivative of x: Σ_j |x_j| allowance_jq, then Σ_j |x_j| norms_jq, and last Σ_j |x_j|. */
  private readonly sums: Float64Array[] = [];

  /** `rounding` is the relative error that the online sums may add to each column's share. */
  constructor(
    part: ResidualPart,
    private readonly terms: Terms,
    private readonly x: VectorJet,
    rounding: number,
  ) {
    this.norms = Float64Array.from(
      unpackColumns(part.factor),
      (column, k) => norm(column) + part.allowance[k],
    );
    this.allowance = part.allowance.map((allowance, k) => allowance + rounding * this.norms[k]);
  }

  /** Derivatives are asked for in order, from 0. */
  at(d: number): number {
    const { terms, x, sums } = this;
    const { count, table } = terms;
    const { values, errors } = table;
    const split = table.derivatives.splits[d];
    if (d < x.coordinates.length) this.sumUp(d);
    let floor = 0;
    for (let k = 0, last = split.length - 1; k <= last; k++) {
      if (split[last - k] >= x.coordinates.length) continue;
      const own = sums[split[last - k]];
      const length = own[2 * count];
      let weight = 0;
      floor += terms.remainder[split[k]] * length;
      for (let q = 0, at = terms.start(split[k]); q < count; q++, at++) {
        floor += Math.abs(values[at]) * own[q] + errors[at] * own[count + q];
        weight += Math.abs(values[at]) + errors[at];
      }
      // A column times either factor may underflow, and the other factor magnifies the loss.
      if (weight > 0 && length > 0) floor += TINY * (1 + weight + length);
    }
    return floor;
  }

  private sumUp(d: number): void {
    const { allowance, norms } = this;
    const { count } = this.terms;
    const { size, coordinates } = this.x;
    const x = coordinates[d];
    const sums = (this.sums[d] ??= new Float64Array(2 * count + 1));
    for (let q = 0; q < count; q++) {
      let ofAllowance = 0;
      let ofNorms = 0;
      for (let j = 0, column = q; j < size; j++, column += count) {
        const magnitude = Math.abs(x[j]);
        ofAllowance += magnitude * allowance[column];
        ofNorms += magnitude * norms[column];
      }
      sums[q] = ofAllowance;
      sums[count + q] = ofNorms;
    }
    let total = 0;
    for (let j = 0; j < size; j++) total += Math.abs(x[j]);
    sums[2 * count] = total;
  }
}
