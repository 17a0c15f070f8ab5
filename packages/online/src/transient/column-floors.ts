import { UNDERFLOW } from '@ritz/expression';
import { norm, unpackColumns } from '@ritz/linalg';
import type { Terms } from '../coefficients.ts';
import type { ResidualPart } from '../reduced-model.ts';

/** How far each column of a sum Σ_q θ_q M_q may be from the computed one, in the dual norm. */
export class ColumnFloors {
  readonly floors: Float64Array;
  /** Of the terms' columns: bounds of their norms, and of their errors. */
  private readonly norms: Float64Array;
  private readonly errors: Float64Array;

  /** `rounding` is the relative error that later sums may add to each column's share. */
  constructor(
    { factor, allowance }: ResidualPart,
    private readonly terms: Terms,
    columns: number,
    rounding: number,
  ) {
    this.floors = new Float64Array(columns);
    this.norms = Float64Array.from(unpackColumns(factor), (own, k) => norm(own) + allowance[k]);
    this.errors = this.norms.map((own, k) => allowance[k] + rounding * own + UNDERFLOW);
  }

  /** Of the first columns, at the coefficients' present values. */
  measure(columns: number): Float64Array {
    const { terms, floors, norms, errors } = this;
    const { count, table } = terms;
    for (let j = 0, k = 0; j < columns; j++) {
      let floor = terms.remainder[0] + count * UNDERFLOW;
      for (let q = 0, at = terms.start(0); q < count; q++, at++, k++)
        floor += Math.abs(table.values[at]) * errors[k] + table.errors[at] * norms[k];
      floors[j] = floor;
    }
    return floors;
  }
}
