import { UNDERFLOW } from '@ritz/expression';
import {
  norm,
  TILE,
  unpackColumns,
  type PackedColumns,
  type TermBlock,
  type TermMatrices,
  type Workspace,
} from '@ritz/linalg';
import type { ResidualPart } from './reduced-model.ts';
import { UNIT, type VectorJet } from './affine-product.ts';
import type { Terms } from './coefficients.ts';

/** One sum of an equation, Σ_q θ_q M_q x, with its sign in the residual. */
export interface ResidualSum {
  readonly part: ResidualPart;
  readonly terms: Terms;
  readonly x: VectorJet;
  readonly sign: number;
  /** Whether its terms are vectors, whose coefficients may change while the matrices' stay. */
  readonly isSource?: boolean;
}

/** Each column has a tile of sizes: its allowance, its norm, and its length below each cut. */
const [ALLOWANCE, NORM, TAILS] = [0, 1, 2];
export const CUTS = TILE - TAILS;

/** How far one sum's share of a residual may be from the computed one, in the dual norm. */
export class ResidualFloor implements TermMatrices {
  /** Upper bounds of the columns' dual norms. */
  readonly norms: Float64Array;
  readonly columns: PackedColumns;
  readonly terms: number;
  readonly slots: number;
  private block!: TermBlock;
  private weights!: Float64Array;
  /** For each derivative of x: Σ_j |x_j| times each term's sizes, and Σ_j |x_j|. */
  private readonly sums: Float64Array[] = [];
  private readonly lengths: Float64Array;

  /** `rounding` is the relative error that the online sums may add to each column's share. */
  constructor(
    private readonly sum: ResidualSum,
    rounding: number,
    cuts: readonly number[],
  ) {
    const { part, terms } = sum;
    const values = new Float64Array(TILE * part.allowance.length);
    this.norms = Float64Array.from(unpackColumns(part.factor), (column, k) => {
      const sizes = values.subarray(TILE * k);
      for (let cut = cuts.length - 1, tail = 0; cut >= 0; cut--)
        sizes[TAILS + cut] = tail = norm([tail, norm(column.subarray(cuts[cut], cuts[cut + 1]))]);
      sizes[NORM] = norm([sizes[TAILS], norm(column.subarray(0, cuts[0]))]) + part.allowance[k];
      sizes[ALLOWANCE] = part.allowance[k] + rounding * sizes[NORM];
      return sizes[NORM];
    });
    this.columns = { values, heights: new Int32Array(this.norms.length).fill(TILE) };
    this.terms = terms.count;
    this.lengths = terms.table.derivatives.jet();
    this.slots = this.lengths.length;
  }

  bind(workspace: Workspace): void {
    this.block = workspace.block(this);
    this.weights = workspace.weights;
  }

  /** Derivatives are asked for in order, from 0. */
  at(d: number): number {
    const { terms, x } = this.sum;
    const { count, table } = terms;
    const { values, errors } = table;
    const split = table.derivatives.splits[d];
    if (d < x.coordinates.length) this.sumUp(d);
    let floor = 0;
    for (let k = 0, last = split.length - 1; k <= last; k++) {
      if (split[last - k] >= x.coordinates.length) continue;
      const own = this.sums[split[last - k]];
      const length = this.lengths[split[last - k]];
      let weight = 0;
      floor += terms.remainder[split[k]] * length;
      if (length === 0) continue;
      for (let q = 0, at = terms.start(split[k]); q < count; q++, at++) {
        floor +=
          Math.abs(values[at]) * own[TILE * q + ALLOWANCE] + errors[at] * own[TILE * q + NORM];
        weight += Math.abs(values[at]) + errors[at];
      }
      // A column times either factor may underflow, and the other factor magnifies the loss.
      if (weight > 0) floor += UNDERFLOW * (1 + weight + length);
    }
    return floor;
  }

  /** After `at(0)`, bounds the length of the sum's rows below a cut. The floor covers its rounding. */
  tail(cut: number): number {
    const { terms } = this.sum;
    const { values } = terms.table;
    const [own] = this.sums;
    if (this.lengths[0] === 0) return 0;
    let tail = 0;
    for (let q = 0, at = terms.start(0); q < terms.count; q++, at++)
      tail += Math.abs(values[at]) * own[TILE * q + TAILS + cut];
    return tail;
  }

  private sumUp(d: number): void {
    const { weights, block } = this;
    if (this.sum.x === UNIT && this.sums.length > 0) return;
    const { size, coordinates } = this.sum.x;
    const x = coordinates[d];
    let length = 0;
    for (let j = 0; j < size; j++) length += weights[j] = Math.abs(x[j]);
    this.lengths[d] = length;
    this.sums[d] ??= block.imagesIn(d);
    if (this.terms > 0) block.findImages(d, size);
  }
}
