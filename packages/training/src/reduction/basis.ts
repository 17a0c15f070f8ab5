import { divideBy, dot, largestMagnitude, multiply, Panel } from '@ritz/linalg';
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
    const largest = largestMagnitude(vector);
    if (this.size === this.mostSize || largest === 0) return false;
    const image = multiply(innerProduct.matrix, divideBy(vector, largest));
    const first = Math.sqrt(dot(vector, image));
    // Gram-Schmidt is repeated for as long as it still shortens the vector, and at least once.
    for (let pass = 1, length = first; length >= DEPENDENT * first && length > 0; pass++) {
      const before = length;
      this.addCombination(vector, divideBy(this.dots(image), -1));
      innerProduct.removeKernel(vector);
      length = Math.sqrt(dot(vector, multiply(innerProduct.matrix, vector, image)));
      if (pass > 1 && length > 0.5 * before) {
        this.append(divideBy(vector, length));
        return true;
      }
    }
    return false;
  }
}
