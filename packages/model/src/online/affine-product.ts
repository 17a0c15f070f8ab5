import {
  norm,
  sumOfMagnitudes,
  unpackColumns,
  type ColumnBlock,
  type PackedColumns,
  type Workspace,
} from '@ritz/linalg';
import type { ResidualPart } from '../reduced-model.ts';
import type { Terms } from './coefficients.ts';

/** A reduced vector with its derivatives. One that is missing from the list is zero. */
export interface VectorJet {
  size: number;
  readonly coordinates: Float64Array[];
}

/** A sum of vectors is a sum of one-column matrices applied to this. */
export const UNIT: VectorJet = { size: 1, coordinates: [Float64Array.of(1)] };

/** scale · Σ_q θ_q M_q x and its derivatives, for the columns M_q v_j in some coordinates. */
export class AffineProduct {
  protected readonly block: ColumnBlock;

  constructor(
    protected readonly workspace: Workspace,
    columns: PackedColumns,
    protected readonly terms: Terms,
    protected readonly x: VectorJet,
    private readonly scale: number,
  ) {
    this.block = workspace.block(columns);
  }

  /** Adds the leading rows of derivative d to the workspace's result. */
  addTo(d: number, rows: number): void {
    const { terms, x, scale } = this;
    const { count, table } = terms;
    if (count === 0) return;
    const { weights } = this.workspace;
    const { size } = x;
    const theta = table.values;
    const split = table.derivatives.splits[d];
    for (let k = 0; k < count * size; k++) weights[k] = 0;
    for (let k = 0, last = split.length - 1; k <= last; k++) {
      if (split[last - k] >= x.coordinates.length) continue;
      const vector = x.coordinates[split[last - k]];
      for (let q = 0, at = terms.start(split[k]); q < count; q++, at++) {
        const weight = scale * theta[at];
        if (weight === 0) continue;
        for (let j = 0, column = q; j < size; j++, column += count)
          weights[column] += weight * vector[j];
      }
    }
    this.block.multiplyAdd(count * size, rows);
  }
}

/** A part of a residual in the orthonormal basis of its Riesz representers. */
export class ResidualProduct extends AffineProduct {
  /** Upper bounds of the columns' dual norms. */
  readonly norms: Float64Array;
  private readonly allowance: Float64Array;

  /** `rounding` is the relative error that the online sums may add to each column's share. */
  constructor(
    workspace: Workspace,
    part: ResidualPart,
    terms: Terms,
    x: VectorJet,
    scale: number,
    rounding: number,
  ) {
    super(workspace, part.factor, terms, x, scale);
    this.norms = Float64Array.from(
      unpackColumns(part.factor),
      (column, k) => norm(column) + part.allowance[k],
    );
    this.allowance = part.allowance.map((allowance, k) => allowance + rounding * this.norms[k]);
  }

  height(): number {
    return this.block.height(this.terms.count * this.x.size);
  }

  /** How far derivative d may be from the computed one, in the dual norm. */
  floor(d: number): number {
    const { terms, x, norms, allowance } = this;
    const { count, table } = terms;
    const { values, errors } = table;
    const { size } = x;
    const split = table.derivatives.splits[d];
    let sum = 0;
    for (let k = 0, last = split.length - 1; k <= last; k++) {
      if (split[last - k] >= x.coordinates.length) continue;
      const vector = x.coordinates[split[last - k]];
      const remainder = terms.remainder[split[k]];
      if (remainder > 0) sum += remainder * sumOfMagnitudes(vector, size);
      for (let q = 0, at = terms.start(split[k]); q < count; q++, at++) {
        const magnitude = Math.abs(values[at]);
        const error = errors[at];
        if (magnitude + error === 0) continue;
        for (let j = 0, column = q; j < size; j++, column += count) {
          sum += Math.abs(vector[j]) * (magnitude * allowance[column] + error * norms[column]);
        }
      }
    }
    return sum;
  }
}
