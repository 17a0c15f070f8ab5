import { Arena, ARENA_LIMIT_BYTES, CapacityError } from '../arena.ts';
import { roundUp, type DenseKernels } from './kernels.ts';

/** A growing set of long columns in SIMD memory. */
export class Panel {
  size = 0;
  protected readonly kernels: DenseKernels;
  /** The bytes from one column to the next. */
  protected readonly stride: number;
  protected readonly capacity: number;
  protected readonly values: Float64Array;
  /** Scratch columns, and a column of `capacity` products for each. */
  protected readonly work: Float64Array[];
  protected readonly products: Float64Array;

  /** Room for `mostColumns` is reserved, but only used columns take memory. */
  constructor(
    readonly rows: number,
    mostColumns: number,
    scratchColumns = 1,
  ) {
    // An odd number of cache lines keeps neighbouring columns out of each other's cache sets.
    const length = 8 * (Math.ceil(rows / 8) | 1);
    this.stride = 8 * length;
    const fitting =
      (ARENA_LIMIT_BYTES - 2 ** 20) / (this.stride + 8 * scratchColumns) - scratchColumns;
    this.capacity = Math.max(4, Math.min(roundUp(mostColumns, 4), 4 * Math.floor(fitting / 4)));
    const arena = new Arena<DenseKernels>(
      (this.capacity + scratchColumns) * this.stride + 8 * this.capacity * scratchColumns,
    );
    this.kernels = arena.kernels;
    this.values = arena.doubles(this.capacity * length);
    const scratch = arena.doubles(scratchColumns * length);
    this.work = Array.from({ length: scratchColumns }, (_, j) =>
      scratch.subarray(j * length, j * length + rows),
    );
    this.products = arena.doubles(this.capacity * scratchColumns);
  }

  /** A view, not a copy. */
  column(k: number): Float64Array {
    const start = (k * this.stride) / 8;
    return this.values.subarray(start, start + this.rows);
  }

  append(column: Float64Array): void {
    if (this.size === this.capacity) {
      throw new CapacityError(
        `${this.size + 1} vectors of ${this.rows} unknowns do not fit in 4 GiB`,
      );
    }
    this.column(this.size++).set(column);
  }

  /** The products of x with the columns from `first` up to `end`, by compensated sums. */
  dots(x: Float64Array, first = 0, end = this.size): Float64Array {
    const { kernels, values, stride, work } = this;
    work[0].set(x);
    const result = new Float64Array(end - first);
    for (let k = first; k < end; k++) {
      result[k - first] = kernels.compensatedDot(
        values.byteOffset + k * stride,
        work[0].byteOffset,
        stride,
      );
    }
    return result;
  }

  /** x += Σ weights_k column_k. */
  addCombination(x: Float64Array, weights: ArrayLike<number>): Float64Array {
    const { kernels, values, stride, work } = this;
    work[0].set(x);
    for (let k = 0; k < weights.length; k++) {
      kernels.addMultiple(work[0].byteOffset, stride, values.byteOffset + k * stride, weights[k]);
    }
    x.set(work[0]);
    return x;
  }
}
