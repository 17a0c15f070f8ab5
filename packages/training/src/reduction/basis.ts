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

  /** Those of the projection on the basis. */
  coordinates(x: Float64Array): Float64Array {
    return this.dots(multiply(this.innerProduct.matrix, x));
  }

  /** Adds what is new in a vector, and says if anything was. If so, the vector becomes the new one. */
  add(vector: Float64Array): boolean {
    const { innerProduct } = this;
    if (this.size === this.mostSize) return false;
    let length = innerProduct.norm(vector);
    for (let pass = 1, left = 1; length > 0 && left >= DEPENDENT; pass++) {
      divideBy(vector, length);
      if (pass > 2 && length > 0.5) {
        this.append(vector);
        return true;
      }
      this.addCombination(vector, divideBy(this.coordinates(vector), -1));
      innerProduct.removeKernel(vector);
      length = innerProduct.norm(vector);
      left *= length;
    }
    return false;
  }
}
