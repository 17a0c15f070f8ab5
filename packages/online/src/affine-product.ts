import type { PackedColumns, TermBlock, TermMatrices, Workspace } from '@ritz/linalg';
import type { Terms } from './coefficients.ts';

/** A reduced vector with its derivatives. One that is missing from the list is zero. */
export interface VectorJet {
  readonly size: number;
  readonly coordinates: Float64Array[];
}

/** A sum of vectors is a sum of one-column matrices applied to this. */
export const UNIT: VectorJet = { size: 1, coordinates: [Float64Array.of(1)] };

/**
 * Σ_q θ_q M_q x and its derivatives, for the columns M_q v_j in some coordinates. The sum with θ is
 * formed once for all derivatives of x, and each M_q ∂x once for all derivatives of θ.
 */
export class AffineProduct implements TermMatrices {
  readonly terms: number;
  readonly slots: number;
  block!: TermBlock;
  private weights!: Float64Array;
  /** When the sum was last formed, and then the images of each derivative of x. */
  private readonly stamps: Int32Array;
  private stamp = 1;
  /** The columns of the sum that were formed. */
  private formed = 0;

  constructor(
    readonly columns: PackedColumns,
    private readonly coefficients: Terms,
    private readonly x: VectorJet,
    readonly solved = false,
  ) {
    this.terms = coefficients.count;
    this.slots = x === UNIT ? 1 : 1 + coefficients.table.derivatives.parameters;
    this.stamps = new Int32Array(1 + this.slots);
  }

  /** The workspace was made for this product, among others. */
  bind(workspace: Workspace): void {
    this.block = workspace.block(this);
    this.weights = workspace.weights;
  }

  /** To be called whenever θ or x has changed. If only x has, the sum with θ can be `kept`. */
  forget(kept = false): void {
    const isKept = kept && this.stamps[0] === this.stamp;
    if (++this.stamp >= 2 ** 30) {
      this.stamps.fill(0);
      this.stamp = 1;
    }
    if (isKept) this.stamps[0] = this.stamp;
  }

  /** How many of the result's rows it reaches. */
  height(): number {
    return this.block.height(this.x.size);
  }

  assemble(): void {
    if (this.stamps[0] === this.stamp && this.formed === this.x.size) return;
    this.markFormed();
    this.putCoefficients(0, 1);
    this.block.assemble(this.x.size);
  }

  /** Adds a multiple of derivative d to the workspace's result. */
  addTo(d: number, scale: number): void {
    if (this.terms === 0) return;
    if (d < this.x.coordinates.length) {
      this.assemble();
      this.putVector(d, scale);
      this.block.addAssembled(this.x.size);
    }
    if (d > 0) this.addLowerOrders(d, scale);
  }

  /**
   * Adds a multiple of the product itself, in some whole tiles of rows. If the sum is `kept` for
   * derivatives, all rows must be asked for, in order.
   */
  addRows(from: number, to: number, scale: number, kept: boolean): void {
    const height = this.height();
    if (from >= height) return;
    this.putCoefficients(0, 1);
    this.putVector(0, scale, this.terms);
    this.block.addCombined(this.x.size, from, to, kept);
    if (kept && to >= height) this.markFormed();
  }

  /** As `addTo`, but for the part in x's own derivative d, which need not be known. */
  addLowerOrders(d: number, scale: number): void {
    const { x, block, stamps } = this;
    const split = this.coefficients.table.derivatives.splits[d];
    for (let k = 1, last = split.length - 1; k <= last; k++) {
      const b = split[last - k];
      if (b >= x.coordinates.length || !this.putCoefficients(split[k], scale)) continue;
      if (stamps[b + 1] !== this.stamp) {
        stamps[b + 1] = this.stamp;
        this.putVector(b, 1);
        block.findImages(b, x.size);
        this.putCoefficients(split[k], scale);
      }
      block.addImages(b, x.size);
    }
  }

  private markFormed(): void {
    this.stamps[0] = this.stamp;
    this.formed = this.x.size;
  }

  /** False if they are all zero. */
  private putCoefficients(d: number, scale: number): boolean {
    const { coefficients, weights, terms } = this;
    const { values } = coefficients.table;
    let any = false;
    for (let q = 0, at = coefficients.start(d); q < terms; q++, at++) {
      weights[q] = scale * values[at];
      if (values[at] !== 0) any = true;
    }
    return any;
  }

  private putVector(d: number, scale: number, first = 0): void {
    const { weights } = this;
    const { size, coordinates } = this.x;
    const vector = coordinates[d];
    for (let j = 0; j < size; j++) weights[first + j] = scale * vector[j];
  }
}
