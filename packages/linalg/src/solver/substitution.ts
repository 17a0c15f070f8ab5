import type { Arena } from '../arena.ts';
import { identity } from '../ordering/permutation.ts';
import type { FrontalKernels } from './kernels.ts';
import { paddedRows } from './strips.ts';

/** So many vectors share one pass over a factor. */
const MAX_LANES = 16;

/** What a solve needs of the store that holds the factors. */
export interface Factors {
  readonly arena: Arena<FrontalKernels>;
  /** A pointer to each front's record, in postorder. */
  readonly fronts: Int32Array;
  /** The elimination step of each unknown. */
  readonly position: Int32Array;
  /** Whether it holds a complete factorization. */
  readonly factorized: boolean;
}

/** A triangular factor in a store. */
export interface Triangle {
  readonly side: Float64Array;
  /** The row exchanges made while factorizing it, if any. */
  readonly swaps?: Int32Array;
}

/**
 * A solve with `forward` and then with the transpose of `backward`. Where one is absent, the vectors
 * on that end are in elimination order.
 */
export interface Sweeps {
  readonly forward?: Triangle;
  /** The inverted pivot blocks of an LDLᵀ, applied between the two. */
  readonly inverses?: Float64Array;
  readonly backward?: Triangle;
}

/** Triangular solves on vectors outside the arena. */
export class Substitution {
  /** Interleaved vectors, and then a spare row for the fronts' padding. */
  private readonly work: Float64Array;
  private readonly identity: Int32Array;

  /** What an instance takes from the store's arena. */
  static bytes(size: number): number {
    return 8 * (size + 1) * MAX_LANES;
  }

  constructor(private readonly store: Factors) {
    this.work = store.arena.doubles(Substitution.bytes(store.position.length) / 8);
    this.identity = identity(store.position.length);
  }

  /** Throws unless there is a factorization, and b holds `count` vectors. */
  check(b: Float64Array, count: number): void {
    const size = this.store.position.length;
    if (!this.store.factorized) throw new Error('a solve needs a successful factorization first');
    if (!Number.isInteger(count) || count < 0 || b.length < count * size) {
      throw new RangeError(`${b.length} numbers do not hold ${count} vectors of length ${size}`);
    }
  }

  /** Solves in place for the first `count` vectors of b. */
  solve(b: Float64Array, count: number, { forward, inverses, backward }: Sweeps): void {
    const { position, arena } = this.store;
    const size = position.length;
    this.check(b, count);
    const { work } = this;
    for (let done = 0; done < count; done += MAX_LANES) {
      const taken = Math.min(count - done, MAX_LANES);
      const vectors = b.subarray(done * size, (done + taken) * size);
      const lanes = taken === 1 ? 1 : paddedRows(taken);
      work.fill(0, lanes === taken ? lanes * size : 0, lanes * (size + 1));
      interleave(vectors, work, lanes, forward ? position : this.identity);
      if (forward) this.sweepForward(forward, lanes);
      if (inverses)
        arena.kernels.solvePivotBlocks(inverses.byteOffset, size, work.byteOffset, lanes);
      if (backward) this.sweepBackward(backward, lanes);
      separate(vectors, work, lanes, backward ? position : this.identity);
    }
  }

  private sweepForward({ side, swaps }: Triangle, lanes: number): void {
    const { fronts, arena } = this.store;
    const { frontSwapRows, frontForward, frontForwardBlock } = arena.kernels;
    const [factor, x] = [side.byteOffset, this.work.byteOffset];
    for (let f = 0; f < fronts.length; f++) {
      if (swaps) frontSwapRows(fronts[f], swaps.byteOffset, x, lanes, 0);
      if (lanes === 1) frontForward(fronts[f], factor, x);
      else frontForwardBlock(fronts[f], factor, x, 8 * lanes);
    }
  }

  private sweepBackward({ side, swaps }: Triangle, lanes: number): void {
    const { fronts, arena } = this.store;
    const { frontSwapRows, frontBackward, frontBackwardBlock } = arena.kernels;
    const [factor, x] = [side.byteOffset, this.work.byteOffset];
    for (let f = fronts.length - 1; f >= 0; f--) {
      if (lanes === 1) frontBackward(fronts[f], factor, x);
      else frontBackwardBlock(fronts[f], factor, x, 8 * lanes);
      if (swaps) frontSwapRows(fronts[f], swaps.byteOffset, x, lanes, 1);
    }
  }
}

/** Entry i of each vector goes to row `row[i]` of the block. */
function interleave(
  vectors: Float64Array,
  block: Float64Array,
  lanes: number,
  row: Int32Array,
): void {
  const size = row.length;
  const end = vectors.length;
  for (let i = 0; i < size; i++) {
    for (let k = i, place = lanes * row[i]; k < end; k += size) block[place++] = vectors[k];
  }
}

/** The inverse of `interleave`. */
function separate(
  vectors: Float64Array,
  block: Float64Array,
  lanes: number,
  row: Int32Array,
): void {
  const size = row.length;
  const end = vectors.length;
  for (let i = 0; i < size; i++) {
    for (let k = i, place = lanes * row[i]; k < end; k += size) vectors[k] = block[place++];
  }
}
