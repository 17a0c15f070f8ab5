import { divideBy, multiply, Panel } from '@ritz/linalg';
import type { InnerProduct } from '../full/inner-product.ts';

/** A snapshot of which less than this is new holds nothing but round-off. */
const DEPENDENT = 1e-14;

/** Vectors that are orthonormal in X. */
export class Basis extends Panel {
  constructor(
    private readonly innerProduct: InnerProduct,
    readonly mostSize: number,
  ) {
    super(innerProduct.matrix.rows, mostSize);
  }

  isFull(): boolean {
    return this.size >= Math.min(this.mostSize, this.rows);
  }

  /** Adds what is new in a snapshot, if anything is. The snapshot is overwritten. */
  enrich(snapshot: Float64Array): void {
    const { innerProduct } = this;
    let length = innerProduct.norm(snapshot);
    for (let pass = 1, left = 1; length > 0 && left >= DEPENDENT; pass++) {
      divideBy(snapshot, length);
      if (pass > 2 && length > 0.5) return this.append(snapshot);
      this.addCombination(
        snapshot,
        divideBy(this.dots(multiply(innerProduct.matrix, snapshot)), -1),
      );
      length = innerProduct.norm(snapshot);
      left *= length;
    }
  }
}
