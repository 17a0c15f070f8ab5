import { roundUp } from './kernels.ts';
import { BLOCK, Panel } from './panel.ts';
import { divideBy, norm } from './vector.ts';

/** Reflectors are applied this many at a time. */
const GROUP = 16;

/** A vector as `Q coordinates` plus a remainder, round-off included, of norm at most `dropped`. */
export interface QrColumn {
  readonly coordinates: Float64Array;
  readonly dropped: number;
}

/**
 * A QR factorization that takes its columns as they come. Q is a product of Householder reflections
 * I − v vᵀ, so it is orthogonal to round-off however dependent the columns are, for half the work of
 * Gram-Schmidt done twice. The panel holds the v.
 */
export class GrowingQr extends Panel {
  /** For each v, its products with the earlier ones of its group. */
  private readonly overlaps: Float64Array[] = [];

  constructor(rows: number, mostColumns: number) {
    super(rows, Math.min(rows, mostColumns));
  }

  /**
   * A vector adds a column to Q unless what is new in it is no longer than its `negligible`. Vectors
   * may leave out zeros at their end, but none is shorter than an earlier one.
   */
  extend(vectors: readonly Float64Array[], negligible: readonly number[]): QrColumn[] {
    const columns: QrColumn[] = [];
    for (let first = 0; first < vectors.length; first += BLOCK) {
      const block = vectors.slice(first, first + BLOCK);
      const { length } = block[block.length - 1];
      this.reach = 8 * roundUp(length, 8);
      const work = block.map((vector, j) => {
        const x = this.work[j].subarray(0, length).fill(0, vector.length);
        x.set(vector);
        return x;
      });
      for (let k = 0; k < this.size; k += GROUP) this.reflectByGroup(k, block.length);
      for (const j of block.keys()) columns.push(this.take(work, j, negligible[first + j]));
    }
    return columns;
  }

  private reflectByGroup(first: number, count: number): void {
    const { products, overlaps, capacity } = this;
    const width = Math.min(GROUP, this.size - first);
    const tasks = this.blockProducts(first, width, count, first);
    // Each reflection sees the vector as the earlier ones left it.
    for (let at = 0; at < count * capacity; at += capacity) {
      for (let i = 1; i < width; i++) {
        const overlap = overlaps[first + i];
        for (let k = 0; k < i; k++) products[at + i] -= overlap[k] * products[at + k];
      }
    }
    this.arena.share('panelSubtract', tasks);
  }

  /** Scratch column j has had every reflection. If it gives a new one, the later columns get that too. */
  private take(work: Float64Array[], j: number, negligible: number): QrColumn {
    const { size, kernels, reach } = this;
    const x = work[j];
    const coordinates = x.slice(0, size + 1);
    const length = this.lengthOf(x.fill(0, 0, size));
    const rounding = (size + 4) * Number.EPSILON * Math.hypot(norm(coordinates, size), length);
    if (length <= negligible)
      return { coordinates: coordinates.subarray(0, size), dropped: length + rounding };

    const sign = x[size] < 0 ? -1 : 1;
    const root = Math.sqrt(1 + Math.abs(x[size]) / length);
    coordinates[size] = -sign * length;
    divideBy(x, length * root)[size] = sign * root;
    this.overlaps.push(this.dotsOfScratch(j, size - (size % GROUP), size));
    this.append(x);
    for (const later of work.slice(j + 1)) {
      const product = kernels.compensatedDot(x.byteOffset, later.byteOffset, reach);
      kernels.addMultiple(later.byteOffset, reach, x.byteOffset, -product);
    }
    return { coordinates, dropped: rounding };
  }

  private lengthOf(x: Float64Array): number {
    const squares = this.kernels.compensatedDot(x.byteOffset, x.byteOffset, this.reach);
    return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : norm(x);
  }
}
