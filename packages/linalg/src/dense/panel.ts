import { Arena, ARENA_LIMIT_BYTES, CapacityError } from '../arena.ts';
import type { Task } from '../threads/board.ts';
import { activeCrew, divide } from '../threads/crew.ts';
import { roundUp, type DenseKernels } from './kernels.ts';

/** The most vectors that one product takes. */
export const BLOCK = 12;
/** As in the kernels, which sum each slice in two lanes. */
const SLICE_ROWS = 512;
/** A product with fewer multiplications is done before a helper has woken. */
const LEAST_SHARED_WORK = 5e5;

/** A growing set of long columns in SIMD memory. */
export class Panel {
  size = 0;
  protected readonly arena: Arena<DenseKernels>;
  protected readonly kernels: DenseKernels;
  /** The bytes from one column to the next. */
  protected readonly stride: number;
  /** The bytes of a column beyond which all are zero, a multiple of 64. */
  protected reach: number;
  protected readonly capacity: number;
  protected readonly values: Float64Array;
  /** Scratch columns, and a column of `capacity` products for each. */
  protected readonly work: Float64Array[];
  protected readonly products: Float64Array;

  /** Room for `mostColumns` is reserved, but only used columns take memory. */
  constructor(
    readonly rows: number,
    mostColumns: number,
  ) {
    // An odd number of cache lines keeps neighbouring columns out of each other's cache sets.
    const length = 8 * (Math.ceil(rows / 8) | 1);
    this.reach = this.stride = 8 * length;
    const fitting = (ARENA_LIMIT_BYTES - 2 ** 20) / (this.stride + 8 * BLOCK) - BLOCK;
    this.capacity = Math.max(4, Math.min(roundUp(mostColumns, 4), 4 * Math.floor(fitting / 4)));
    const arena = (this.arena = new Arena<DenseKernels>(
      (this.capacity + BLOCK) * this.stride + 8 * this.capacity * BLOCK,
      { crew: activeCrew },
    ));
    this.kernels = arena.kernels;
    this.values = arena.doubles(this.capacity * length);
    const scratch = arena.doubles(BLOCK * length);
    this.work = Array.from({ length: BLOCK }, (_, j) =>
      scratch.subarray(j * length, j * length + rows),
    );
    this.products = arena.doubles(this.capacity * BLOCK);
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
    this.work[0].set(x);
    return this.dotsOfScratch(0, first, end);
  }

  /** The products of at most `BLOCK` vectors with every column: faster, by plain sums. */
  dotsOfBlock(vectors: readonly Float64Array[]): Float64Array[] {
    const { products, capacity, size } = this;
    vectors.forEach((vector, j) => this.work[j].set(vector));
    this.blockProducts(0, size, vectors.length);
    return vectors.map((_, j) => products.slice(j * capacity, j * capacity + size));
  }

  /** The error of such a product aᵀb is under this share of |a|ᵀ|b|. */
  get blockRounding(): number {
    return (
      ((Math.min(this.rows, SLICE_ROWS) / 2 + this.rows / SLICE_ROWS + 4) * Number.EPSILON) / 2
    );
  }

  /** x += Σ weights_k column_k. */
  addCombination(x: Float64Array, weights: ArrayLike<number>): Float64Array {
    const { kernels, values, stride, work, products } = this;
    work[0].set(x);
    products.set(weights);
    const [y, a, w] = [work[0].byteOffset, values.byteOffset, products.byteOffset];
    kernels.addColumns(y, stride, a, stride, w, weights.length, 1);
    x.set(work[0]);
    return x;
  }

  protected dotsOfScratch(j: number, first: number, end: number): Float64Array {
    const { kernels, values, stride } = this;
    const x = this.work[j].byteOffset;
    return new Float64Array(end - first).map((_, k) =>
      kernels.compensatedDot(values.byteOffset + (first + k) * stride, x, this.reach),
    );
  }

  /**
   * Fills `products` for some columns, which are zero above row `top`, and the first scratch columns.
   * Gives the kernel's operands, for each thread's share of the scratch columns.
   */
  protected blockProducts(first: number, width: number, count: number, top = 0): Task[] {
    const { products, capacity, stride } = this;
    const columns = this.values.byteOffset + first * stride;
    const isLarge = width * count * (this.reach / 8 - top) >= LEAST_SHARED_WORK;
    const threads = isLarge ? (this.arena.crew?.threads ?? 1) : 1;
    const tasks = divide(count, threads, 2).map(([j, vectors]) => [
      columns,
      width,
      this.work[j].byteOffset,
      vectors,
      stride,
      products.byteOffset + 8 * j * capacity,
      8 * capacity,
      8 * top,
      this.reach,
    ]);
    for (let j = 0; j < BLOCK; j++)
      products.fill(0, j * capacity, j * capacity + roundUp(width, 4));
    this.arena.share('panelDots', tasks);
    return tasks;
  }
}
