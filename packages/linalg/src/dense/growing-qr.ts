import { Panel } from './panel.ts';
import { addScaled, divideBy, norm } from './vector.ts';

const BLOCK = 12;
const MOST_PASSES = 5;

/** A vector as `Q coordinates` plus a remainder of norm at most `dropped`. */
export interface QrColumn {
  readonly coordinates: Float64Array;
  readonly dropped: number;
}

/**
 * A QR factorization that takes its columns as they come, by block Gram-Schmidt. Every block is
 * orthogonalised at least twice, and again for as long as a pass still shortens a vector.
 */
export class GrowingQr extends Panel {
  constructor(rows: number, mostColumns: number) {
    super(rows, Math.min(rows, mostColumns), BLOCK);
  }

  /** A vector adds a column to Q unless what is new in it is no longer than its `negligible`. */
  extend(vectors: readonly Float64Array[], negligible: readonly number[]): QrColumn[] {
    const columns: QrColumn[] = [];
    for (let first = 0; first < vectors.length; first += BLOCK) {
      columns.push(
        ...this.extendByBlock(
          vectors.slice(first, first + BLOCK),
          negligible.slice(first, first + BLOCK),
        ),
      );
    }
    return columns;
  }

  private extendByBlock(
    vectors: readonly Float64Array[],
    negligible: readonly number[],
  ): QrColumn[] {
    const count = vectors.length;
    // Throughout, vector k = Q inQ[k] + Σ_j shares[j][k] work[j] + a remainder of dropped[k].
    const inQ = vectors.map(() => new Float64Array(this.size + count));
    const dropped = new Float64Array(count);
    let shares: Float64Array[] = vectors.map((vector, j) => {
      const share = new Float64Array(count);
      share[j] = norm(vector);
      this.work[j].set(vector);
      divideBy(this.work[j], share[j] || 1);
      return share;
    });
    for (let pass = 1, settled = false; !settled; pass++) {
      this.removeQ(shares.length);
      shares.forEach((share, j) => {
        const products = this.products.subarray(j * this.capacity, j * this.capacity + this.size);
        share.forEach(
          (weight, k) => weight !== 0 && addScaled(inQ[k].subarray(0, this.size), weight, products),
        );
      });
      settled = pass > 1;
      const kept: Float64Array[] = [];
      shares.forEach((share, j) => {
        kept.forEach((other, i) => addScaled(other, this.removeAlong(i, j), share));
        const length = Math.sqrt(this.dotOfWork(j, j));
        const shortened = length < 0.5;
        // Earlier vectors fill the space only once they are orthogonal to Q themselves.
        const surplus = this.size + kept.length >= this.rows;
        const isNoise = pass >= MOST_PASSES ? surplus || shortened : surplus && settled;
        if (isNoise || share.every((weight, k) => length * Math.abs(weight) <= negligible[k])) {
          share.forEach((weight, k) => (dropped[k] += length * Math.abs(weight)));
          return;
        }
        if (shortened || surplus) settled = false;
        this.work[kept.length].set(divideBy(this.work[j], length));
        kept.push(share.map((weight) => weight * length));
      });
      shares = kept;
    }
    const heights = vectors.map(() => this.size);
    shares.forEach((share, j) => {
      this.append(this.work[j]);
      share.forEach((weight, k) => {
        inQ[k][this.size - 1] = weight;
        if (weight !== 0) heights[k] = this.size;
      });
    });
    return inQ.map((coordinates, k) => ({
      coordinates: coordinates.subarray(0, heights[k]),
      dropped: dropped[k],
    }));
  }

  /** Projects Q out of the first scratch columns, and leaves what it took in `products`. */
  private removeQ(count: number): void {
    const operands = [
      this.values.byteOffset,
      this.size,
      this.work[0].byteOffset,
      count,
      this.stride,
      this.products.byteOffset,
      8 * this.capacity,
    ];
    this.products.fill(0);
    this.kernels.panelDots(...operands);
    this.kernels.panelSubtract(...operands);
  }

  /** Projects scratch column i out of scratch column j, and returns how much it took. */
  private removeAlong(i: number, j: number): number {
    const product = this.dotOfWork(i, j);
    this.kernels.addMultiple(
      this.work[j].byteOffset,
      this.stride,
      this.work[i].byteOffset,
      -product,
    );
    return product;
  }

  private dotOfWork(i: number, j: number): number {
    return this.kernels.compensatedDot(
      this.work[i].byteOffset,
      this.work[j].byteOffset,
      this.stride,
    );
  }
}
