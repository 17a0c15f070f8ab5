import { gather, norm } from '@ritz/linalg';
import type { InnerProduct } from '../full/inner-product.ts';

/** A vector whose length is a residual's dual norm, and a bound of the round-off that it gained. */
export interface Image {
  readonly vector: Float64Array;
  readonly error: number;
}

/** How residuals are measured, or one block of them. It is no larger than the dual norm in X. */
export interface DualNorm {
  /** The length of an image. */
  readonly rows: number;
  /** A column that is zero in the block may have no image. */
  images(columns: readonly Float64Array[]): (Image | undefined)[];
}

export interface BlockNorm extends DualNorm {
  readonly unknowns: Int32Array;
}

/** X's own. The columns must lie one after another in `scratch`, where their images replace them. */
export function wholeNorm(x: InnerProduct, scratch: Float64Array): DualNorm {
  return {
    rows: x.matrix.rows,
    images: (columns) => {
      x.represent(scratch, columns.length);
      return columns.map((vector) => ({ vector, error: x.solveError * norm(vector) }));
    },
  };
}

/** `images` gets the block's entries of those columns that reach it. */
export function blockNorm(
  unknowns: Int32Array,
  rows: number,
  images: (parts: Float64Array[]) => Image[],
): BlockNorm {
  return {
    unknowns,
    rows,
    images: (columns) => {
      const parts = columns.map((column) =>
        unknowns.some((i) => column[i] !== 0) ? gather(column, unknowns) : undefined,
      );
      const reaching = parts.filter((part) => part !== undefined);
      const found = reaching.length > 0 ? images(reaching) : [];
      return parts.map((part) => part && found.shift());
    },
  };
}

/** The dual norm of a block's `gram` over `scale`, which must be no less than X's block. */
export function gramNorm(unknowns: Int32Array, gram: InnerProduct, scale: number): BlockNorm {
  const { length } = unknowns;
  const factor = Math.sqrt(scale) * (1 + gram.slack);
  return blockNorm(unknowns, length, (parts) => {
    const block = new Float64Array(parts.length * length);
    parts.forEach((part, k) => block.set(part, k * length));
    gram.represent(block, parts.length);
    for (let i = 0; i < block.length; i++) block[i] *= factor;
    return parts.map((_, k) => {
      const vector = block.subarray(k * length, (k + 1) * length);
      return { vector, error: gram.solveError * norm(vector) };
    });
  });
}
