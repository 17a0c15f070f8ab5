// Sums of matrices, applied to reduced vectors that are linear over a box.
import { ROUND_UP, UNDERFLOW, type Taylor, type TaylorBox } from '@ritz/expression';
import {
  dot,
  largestMagnitude,
  norm,
  sumOfMagnitudes,
  unpackColumns,
  type PackedColumns,
} from '@ritz/linalg';
import type { VectorJet } from '../affine-product.ts';
import type { BoxTerms } from './sum.ts';

/** v_0 + Σ x_a v_a in the box's variables. Slopes that are missing from the list are zero. */
export class LinearVector {
  /** For each coordinate a bound of its magnitude, and the sum of those. */
  readonly sizes: Float64Array;
  readonly magnitude: number;

  constructor(readonly parts: readonly Float64Array[]) {
    this.sizes = parts[0].map((_, j) => parts.reduce((sum, part) => sum + Math.abs(part[j]), 0));
    this.magnitude = ROUND_UP * sumOfMagnitudes(this.sizes);
  }

  /** The tangent at the box's centre, if the jet has `count` derivatives. The bounds hold for any vectors. */
  static tangent({ size, coordinates }: VectorJet, count: number, box: TaylorBox): LinearVector {
    const slopes = (count > 1 ? box.axes : []).map((i, axis) =>
      coordinates[1 + i].slice(0, size).map((slope) => slope * box.radii[axis]),
    );
    return new LinearVector([coordinates[0].slice(0, size), ...slopes]);
  }

  /** A bound of its length. */
  norm(): number {
    return ROUND_UP * this.parts.reduce((sum, part) => sum + norm(part), 0);
  }
}

/** A sum of vectors is a sum of one-column matrices applied to this. */
export const ONE = new LinearVector([Float64Array.of(1)]);

/** The matrices M_q of a sum, whose column j is at j · terms + q. */
export class TermColumns {
  private readonly columns: readonly Float64Array[];
  private readonly rows: number;
  private readonly largest: readonly number[];
  private readonly images: Float64Array[] = [];

  constructor(packed: PackedColumns) {
    this.columns = unpackColumns(packed);
    this.rows = largestMagnitude(packed.heights);
    this.largest = this.columns.map((column) => largestMagnitude(column));
  }

  /** M_q times each part of x. The arrays are reused by the next call. */
  private apply(q: number, terms: number, x: LinearVector): Float64Array[] {
    return x.parts.map((part, a) => {
      const image = (this.images[a] ??= new Float64Array(this.rows)).fill(0);
      for (let j = 0; j < part.length; j++) addLeading(image, part[j], this.columns[j * terms + q]);
      return image;
    });
  }

  /** Σ_q θ_q testᵀ M_q x, for the matrices as they are stored. */
  pair(box: TaylorBox, test: LinearVector, { thetas }: BoxTerms, x: LinearVector): Taylor {
    const rows = Math.min(this.rows, test.sizes.length);
    const rounding = (rows + x.sizes.length + 4) * Number.EPSILON * test.magnitude;
    const products = thetas.map((theta, q) => {
      const terms = box.zeros();
      this.apply(q, thetas.length, x).forEach((image, a) =>
        test.parts.forEach((part, b) => (terms[box.place(a, b)] += dot(part, image, rows))),
      );
      const size = x.sizes.reduce(
        (sum, own, j) => sum + own * this.largest[j * thetas.length + q],
        0,
      );
      return box.product(theta, box.form(terms, rounding * size + UNDERFLOW * test.magnitude));
    });
    return box.sum(
      products,
      products.map(() => 1),
    );
  }
}

/** y ← y + weight x, where x may be the shorter. */
function addLeading(y: Float64Array, weight: number, x: Float64Array): void {
  if (weight !== 0) for (let i = 0; i < x.length; i++) y[i] += weight * x[i];
}
