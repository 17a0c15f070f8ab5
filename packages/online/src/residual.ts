import { norm, TILE, type TermMatrices, type Workspace } from '@ritz/linalg';
import { AffineProduct } from './affine-product.ts';
import type { EquationBatch } from './equation-batch.ts';
import { CUTS, ResidualFloor, type ResidualSum } from './residual-floor.ts';

/** A factor with fewer entries is multiplied in one piece. */
const FEWEST_ENTRIES = 8000;
/** The last rows are bounded and not computed, if that adds less than this share of the floor. */
const NEGLIGIBLE = 2 ** -10;

/**
 * The dual norm of a sum of sums, as the length of R c. R's rows fade, since the later ones hold
 * only what earlier columns left over. So the product goes down in bands, as far as they matter.
 */
export class Residual {
  /** After `measure`, the dual norm is at most their sum. */
  length = 0;
  floor = 0;
  /** What the workspace has to hold. */
  readonly matrices: TermMatrices[];
  readonly products: AffineProduct[];
  private readonly parts: {
    sign: number;
    isSource?: boolean;
    product: AffineProduct;
    floor: ResidualFloor;
  }[];
  /** The first row of each band, and the end of the last. */
  private readonly edges: number[];
  private readonly lengths = new Float64Array(CUTS + 1);
  private bands: Float64Array[] = [];
  private workspace!: Workspace;

  constructor(sums: readonly ResidualSum[]) {
    // Sums of K products, and then of N, lose at most (K + N) ε/2 of their terms' magnitude.
    const rounding =
      sums.reduce((sum, { part }) => sum + part.allowance.length, 8) * Number.EPSILON;
    this.edges = bandEdges(sums.flatMap(({ part }) => [...part.factor.heights]));
    this.parts = sums.map((sum) => ({
      sign: sum.sign,
      isSource: sum.isSource,
      product: new AffineProduct(sum.part.factor, sum.terms, sum.x),
      floor: new ResidualFloor(sum, rounding, this.edges.slice(1, -1)),
    }));
    this.products = this.parts.map(({ product }) => product);
    this.matrices = this.parts.flatMap(({ product, floor }) => [product, floor]);
  }

  bind(workspace: Workspace): void {
    const { edges } = this;
    this.workspace = workspace;
    this.bands = edges.slice(1).map((end, k) => workspace.result.subarray(edges[k], end));
    for (const { product, floor } of this.parts) {
      product.bind(workspace);
      floor.bind(workspace);
    }
  }

  /** Upper bounds of the dual norms of one sum's columns. */
  columnNorms(sum: number): Float64Array {
    return this.parts[sum].floor.norms;
  }

  /**
   * Derivatives are asked for in order, from 0. If the matrices are `kept`, only vectors have changed.
   * A `batch` has the product's rows already.
   */
  measure(d: number, derivativesFollow: boolean, kept = false, batch?: EquationBatch): void {
    const { parts, workspace } = this;
    let rows = 0;
    this.floor = 0;
    for (const { product, floor, isSource } of parts) {
      if (d === 0) product.forget(kept && !isSource);
      rows = Math.max(rows, product.height());
      this.floor += floor.at(d);
    }
    if (!batch) workspace.clearResult(rows);
    if (d === 0 && !kept) return this.measureInBands(rows, derivativesFollow, batch);
    for (const { product, sign } of parts) product.addTo(d, sign);
    this.length = norm(workspace.result, rows);
  }

  private measureInBands(rows: number, kept: boolean, batch?: EquationBatch): void {
    const { parts, edges, lengths } = this;
    for (let k = 0; ; k++) {
      const end = Math.min(edges[k + 1], rows);
      if (batch) batch.takeRows(edges[k], end);
      else this.addRows(edges[k], end, kept);
      lengths[k] = norm(this.bands[k], end - edges[k]);
      const computed = (this.length = norm(lengths, k + 1));
      if (end === rows) return;
      lengths[k + 1] = 0;
      for (const { floor } of parts) lengths[k + 1] += floor.tail(k);
      this.length = norm(lengths, k + 2);
      if (!(this.length - computed <= NEGLIGIBLE * this.floor)) continue;
      if (kept) this.addRows(end, rows, kept);
      return;
    }
  }

  private addRows(from: number, to: number, kept: boolean): void {
    for (const { product, sign } of this.parts) product.addRows(from, to, sign, kept);
  }
}

/** Each band ends √2 times as far down as the one before. */
function bandEdges(heights: readonly number[]): number[] {
  const rows = heights.reduce((most, height) => Math.max(most, height), 0);
  const cuts = heights.reduce((sum, height) => sum + height, 0) < FEWEST_ENTRIES ? 0 : CUTS;
  const ends = Array.from({ length: cuts + 1 }, (_, k) => rows * Math.SQRT2 ** (k - cuts));
  return [0, ...new Set(ends.map((end) => TILE * Math.ceil(end / TILE)))];
}
