import { Arena } from '../arena.ts';
import { roundUp, type DenseKernels } from './kernels.ts';
import { norm } from './vector.ts';
import { TILE } from './workspace.ts';

/** With the exports of assembly/dense/columns.ts. */
type Kernels = DenseKernels &
  Record<
    'combineColumns' | 'dotColumns' | 'scaleColumn' | 'sweepColumns',
    (...pointersAndSizes: number[]) => number
  >;

/** The most rows and columns of a matrix, and whether it will be factorised. */
type Room = readonly [rows: number, columns: number, solved?: boolean];

/** Small matrices, and the vectors that they can multiply, in one SIMD memory. */
export function allocateColumns<Matrix extends string, Vector extends string>(
  matrices: Record<Matrix, Room>,
  vectors: Record<Vector, number>,
): Record<Matrix, Columns> & Record<Vector, Float64Array> {
  const [rooms, lengths] = [Object.entries<Room>(matrices), Object.entries<number>(vectors)];
  const doubles =
    rooms.reduce(
      (sum, [, [rows, columns, solved]]) =>
        sum + padded(rows) * (columns + (solved ? padded(rows) + 1 : 0)),
      0,
    ) + lengths.reduce((sum, [, length]) => sum + padded(length), 0);
  const allocations = 3 * rooms.length + lengths.length;
  const arena = new Arena<Kernels>(8 * doubles, { allocations });
  return Object.fromEntries([
    ...rooms.map(([name, room]) => [name, new Columns(arena, room)] as const),
    ...lengths.map(([name, length]) => [name, arena.doubles(padded(length))] as const),
  ]) as Record<Matrix, Columns> & Record<Vector, Float64Array>;
}

function padded(rows: number): number {
  return roundUp(Math.max(rows, 1), TILE);
}

/**
 * A small matrix A that grows by columns. Its products take vectors that were allocated with it, and
 * work in whole tiles of rows, so a vector that stands for a column must be zero past its end.
 */
export class Columns {
  count = 0;
  /** Those in use. */
  rows = 0;
  private readonly kernels: Kernels;
  private readonly values: Float64Array;
  private readonly views: Float64Array[] = [];
  private readonly height: number;
  // Pointers.
  private readonly first: number;
  private readonly factors: number;
  private readonly pivots: number;

  constructor(arena: Arena<Kernels>, [rows, columns, solved]: Room) {
    const height = (this.height = padded(rows));
    this.kernels = arena.kernels;
    this.values = arena.doubles(height * columns);
    this.first = this.values.byteOffset;
    this.factors = arena.doubles(solved ? height * height : 0).byteOffset;
    this.pivots = arena.integers(solved ? height : 0).byteOffset;
  }

  clear(rows: number): void {
    this.count = 0;
    this.rows = rows;
  }

  /** Adds a column that begins with a multiple of x's first `rows` entries. It clears the rest of x's last tile, and gives the column's ‖·‖₁. */
  push(x: Float64Array, scale = 1): number {
    const { values, height, rows } = this;
    const start = height * this.count++;
    for (let i = rows, end = this.bytes() / 8; i < end; i++) x[i] = 0;
    values.fill(0, start + rows, start + height);
    return this.kernels.scaleColumn(x.byteOffset, this.bytes(), scale, this.first + 8 * start);
  }

  /** Adds `count` columns that lie one after another, and gives the number of the first. */
  append(columns: Float64Array, count: number): number {
    const { values, height, rows } = this;
    for (let j = 0; j < count; j++)
      values.set(columns.subarray(j * rows, (j + 1) * rows), height * this.count++);
    return this.count - count;
  }

  /** A view, not a copy. It is one of the vectors that were allocated with the matrix. */
  column(j: number): Float64Array {
    const { views, values, height } = this;
    while (views.length <= j)
      views.push(values.subarray(height * views.length, height * (views.length + 1)));
    return views[j];
  }

  /** y ← base + A x. It gives the sum of y's squares, which `lengthOf` takes. */
  multiply(x: Float64Array, y: Float64Array, base?: Float64Array): number {
    return this.kernels.combineColumns(
      this.first,
      8 * this.height,
      this.bytes(),
      this.count,
      x.byteOffset,
      base === undefined ? 0 : base.byteOffset,
      y.byteOffset,
    );
  }

  /** y ← Aᵀ x, for `count` columns from number j on. */
  dots(x: Float64Array, y: Float64Array, j = 0, count = this.count): void {
    const stride = 8 * this.height;
    const first = this.first + j * stride;
    this.kernels.dotColumns(first, stride, this.bytes(), count, x.byteOffset, y.byteOffset);
  }

  /** Modified Gram-Schmidt: takes the unit columns out of x, and gives the length that is left. */
  sweep(x: Float64Array, shares: Float64Array): number {
    const { first, height, count, kernels } = this;
    return this.lengthOf(
      x,
      kernels.sweepColumns(first, 8 * height, this.bytes(), count, x.byteOffset, shares.byteOffset),
    );
  }

  lengthOf(y: Float64Array, squares: number): number {
    return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : norm(y, this.rows);
  }

  /** For a square matrix. False if it is singular. */
  factor(): boolean {
    const { kernels, count, factors } = this;
    kernels.copyColumns(this.first, 8 * this.height, count, 8 * roundUp(count, 4), factors);
    return kernels.factorGeneral(factors, count, this.pivots) !== 0;
  }

  /** x ← A⁻¹ x. */
  solve(x: Float64Array): void {
    this.kernels.solveFactored(this.factors, this.count, this.pivots, x.byteOffset);
  }

  private bytes(): number {
    return 8 * ((this.rows + TILE - 1) & -TILE);
  }
}
