import { Arena } from '../arena.ts';
import { roundUp, type DenseKernels } from './kernels.ts';
import { unpackColumns, type PackedColumns } from './packed-columns.ts';

/** A matrix held in a workspace. */
export interface ColumnBlock {
  /** `result += A weights` over the leading rows and columns. It may change the next row too. */
  multiplyAdd(columns: number, rows: number): void;
  /** The rows that the leading columns reach. */
  height(columns: number): number;
}

/** The system Σ_q weights_q A_q, where column j · terms + q of a block is column j of A_q. */
export interface SmallSystem {
  /** Assembles and factorises the leading block. False if it is singular, or symmetric and not definite. */
  factor(size: number): boolean;
  /** `result ← A⁻¹ result`. */
  solve(): void;
}

interface Stored {
  readonly values: Float64Array;
  /** The bytes of a column in each group of four. */
  readonly strides: Int32Array;
}

/** Small matrices in SIMD memory, with one vector that products read and one that they write. */
export class Workspace {
  readonly weights: Float64Array;
  readonly result: Float64Array;
  private readonly arena: Arena<DenseKernels>;
  private readonly stored = new Map<PackedColumns, Stored>();

  /** `systems` are those of the matrices for which `system` will be called, once each. */
  constructor(matrices: readonly PackedColumns[], systems: readonly PackedColumns[]) {
    const layouts = [...new Set([...matrices, ...systems])].map((matrix) => ({
      matrix,
      lengths: groupLengths(matrix),
    }));
    const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
    const columns = Math.max(0, ...layouts.map(({ matrix }) => matrix.heights.length));
    const rows = Math.max(
      0,
      ...layouts.map(({ lengths }) => lengths.reduce((a, b) => Math.max(a, b), 0)),
    );
    const doubles =
      columns +
      rows +
      sum(layouts.map(({ lengths }) => 4 * sum(lengths) + lengths.length)) +
      sum(systems.map((matrix) => (order(matrix) + 1) ** 2));
    this.arena = new Arena(8 * doubles, 2 * (layouts.length + systems.length + 1));
    this.weights = this.arena.doubles(columns);
    this.result = this.arena.doubles(rows);
    for (const { matrix, lengths } of layouts) {
      const values = this.arena.doubles(4 * sum(lengths));
      const strides = this.arena.integers(lengths.length);
      strides.set(lengths.map((length) => 8 * length));
      let start = 0;
      unpackColumns(matrix).forEach((column, k) => {
        values.set(column, start);
        start += lengths[k >> 2];
      });
      this.stored.set(matrix, { values, strides });
    }
  }

  block(matrix: PackedColumns): ColumnBlock {
    const { values, strides } = this.find(matrix);
    const { packedMultiplyAdd } = this.arena.kernels;
    const [a, groups, w, y] = [values, strides, this.weights, this.result].map(
      (view) => view.byteOffset,
    );
    const reach = new Int32Array(matrix.heights.length + 1);
    matrix.heights.forEach((height, k) => (reach[k + 1] = Math.max(reach[k], height)));
    return {
      multiplyAdd: (columns, rows) => packedMultiplyAdd(a, groups, columns, rows, w, y),
      height: (columns) => reach[columns],
    };
  }

  /** All of the matrix's columns have one height, the system's order. */
  system(matrix: PackedColumns, terms: number, symmetric: boolean): SmallSystem {
    const { combineColumns, factorSymmetric, factorGeneral, solveFactored } = this.arena.kernels;
    const n = order(matrix);
    const [a, w, x, factors, pivots] = [
      this.find(matrix).values,
      this.weights,
      this.result,
      this.arena.doubles(n * n),
      this.arena.integers(n),
    ].map((view) => view.byteOffset);
    const factorInPlace = symmetric ? factorSymmetric : factorGeneral;
    let factored = 0;
    return {
      factor: (size) => {
        factored = size;
        combineColumns(a, 8 * n, terms, w, size, factors, Number(symmetric));
        return factorInPlace(factors, size, pivots) !== 0;
      },
      solve: () => solveFactored(factors, factored, pivots, x),
    };
  }

  private find(matrix: PackedColumns): Stored {
    const stored = this.stored.get(matrix);
    if (stored === undefined) throw new Error('the matrix is not in this workspace');
    return stored;
  }
}

function order({ heights }: PackedColumns): number {
  return roundUp(heights[0] ?? 0, 2);
}

function groupLengths({ heights }: PackedColumns): number[] {
  return Array.from({ length: Math.ceil(heights.length / 4) }, (_, group) =>
    roundUp(Math.max(...heights.subarray(4 * group, 4 * group + 4)), 2),
  );
}
