import type { Arena } from '../arena.ts';
import { roundUp, type DenseKernels } from './kernels.ts';

/** So many points are solved at once. Entry i of a point's vector is at i · LANES + its lane. */
export const LANES = 8;

/** The most that a `Lanes` has to hold. */
export interface LaneRoom {
  /** Of the system. */
  readonly size: number;
  /** Of any product. */
  readonly rows: number;
  readonly operatorTerms: number;
  readonly sourceTerms: number;
}

/** Some term matrices, as the kernels take them. */
export interface TermPointers {
  readonly values: number;
  readonly tiles: number;
  readonly terms: number;
  readonly tilesInAll: number;
  /** Exactly, and not only within round-off. */
  readonly symmetric: boolean;
}

/**
 * A symmetric definite system Σ θ_q A_q x = Σ φ_q f_q at several points at once. Each point's results
 * have the very bits that `TermBlock` gives for it alone.
 */
export class Lanes {
  /** θ and φ, for the caller to set. */
  readonly operatorWeights: Float64Array;
  readonly sourceWeights: Float64Array;
  /** f and x, after `solve`. */
  readonly source: Float64Array;
  readonly solution: Float64Array;
  /** What `findPairing` and `findResidual` give. */
  readonly pairing: Float64Array;
  readonly residual: Float64Array;
  private readonly kernels: DenseKernels;
  private size = 0;
  private stride = 0;
  private symmetric = 0;
  // Pointers.
  private readonly minusOne: number;
  private readonly sum: number;
  private readonly lower: number;
  private readonly upper: number;

  constructor(arena: Arena<DenseKernels>, room: LaneRoom) {
    const arrays = Lanes.lengths(room).map((length) => arena.doubles(length));
    [this.operatorWeights, this.sourceWeights, this.source, this.solution] = arrays;
    [this.pairing, this.residual] = arrays.slice(4);
    arrays[6].fill(-1);
    [this.minusOne, this.sum, this.lower, this.upper] = arrays.slice(6).map((a) => a.byteOffset);
    this.kernels = arena.kernels;
  }

  /** Of the arrays that it takes from its arena. */
  static lengths({ size, rows, operatorTerms, sourceTerms }: LaneRoom): number[] {
    const square = roundUp(size, 4) * columnLength(size);
    const numbers = [operatorTerms, sourceTerms, rows, size, size, rows, 1, square];
    // The factors are those of two lanes.
    return [...numbers.map((count) => LANES * count), 2 * square, 2 * square];
  }

  /** With the leading `size` columns. False unless the sum is positive definite at every point. */
  solve(operator: TermPointers, source: TermPointers, size: number): boolean {
    const { kernels, sum, lower, upper, solution } = this;
    const stride = (this.stride = 8 * LANES * columnLength((this.size = size)));
    const { values, tilesInAll, terms } = operator;
    this.symmetric = Number(operator.symmetric);
    const theta = this.operatorWeights.byteOffset;
    kernels.combineLanes(values, tilesInAll, terms, size, theta, sum, stride, this.symmetric);
    this.source.fill(0, 0, LANES * roundUp(size, 2));
    this.addSource(source, 0, size, this.source);
    solution.set(this.source.subarray(0, LANES * size));
    return kernels.solveLanes(sum, size, stride, lower, upper, solution.byteOffset) !== 0;
  }

  /** 2 f − A x. */
  findPairing(): void {
    const { pairing, source, solution, size, sum, stride, symmetric } = this;
    for (let i = 0; i < LANES * size; i++) pairing[i] = 2 * source[i];
    this.kernels.subtractImageLanes(
      sum,
      size,
      stride,
      solution.byteOffset,
      pairing.byteOffset,
      symmetric,
    );
  }

  /** Σ φ_q g_q − Σ θ_q B_q x for other terms B and g, in some whole tiles of rows. */
  findResidual(operator: TermPointers, source: TermPointers, from: number, to: number): void {
    const { residual, operatorWeights, solution } = this;
    residual.fill(0, LANES * from, LANES * to);
    this.subtract(operator, this.size, from, to, operatorWeights, solution.byteOffset, residual);
    this.addSource(source, from, to, residual);
  }

  private addSource(source: TermPointers, from: number, to: number, y: Float64Array): void {
    if (source.terms > 0) this.subtract(source, 1, from, to, this.sourceWeights, this.minusOne, y);
  }

  private subtract(
    { values, tiles, terms }: TermPointers,
    columns: number,
    from: number,
    to: number,
    weights: Float64Array,
    x: number,
    y: Float64Array,
  ): void {
    const [w, out] = [weights.byteOffset, y.byteOffset];
    this.kernels.subtractCombinedLanes(values, tiles, terms, columns, from, to, w, x, out);
  }
}

/** An odd count, so that a row's entries do not compete for one place in the cache. */
function columnLength(size: number): number {
  return roundUp(size, 4) + 1;
}
