import { paddedRows } from './strips.ts';
import { MAX_LANES, type Sweeper, type Triangle } from './sweeper.ts';

/** Vectors enter and leave so many numbers at a time. A power of two would crowd the cache's sets. */
const STAGED = 30_000;

/** What a solve needs of the store that holds the factors. */
export interface Factors {
  /** One for each memory, in the order of elimination. */
  readonly sweepers: readonly Sweeper[];
  /** The elimination step of each unknown, in the first one's arena. */
  readonly position: Int32Array;
  /** Whether it holds a complete factorization. */
  readonly factorized: boolean;
}

/**
 * A solve with `forward` and then with the transpose of `backward`. Where one is absent, the vectors
 * on that end are in elimination order.
 */
export interface Sweeps {
  readonly forward?: Triangle;
  /** The inverted pivot blocks of an LDLᵀ, applied between the two in the last memory, which has all rows. */
  readonly inverses?: Float64Array;
  readonly backward?: Triangle;
}

/** Triangular solves on vectors outside the factors' memories. */
export class Substitution {
  private readonly staging: Float64Array;

  /** What an instance and its `position` take from the first arena. */
  static bytes(size: number): number {
    return 4 * size + 8 * Math.min(STAGED, MAX_LANES * size);
  }

  constructor(private readonly store: Factors) {
    const { sweepers, position } = store;
    this.staging = sweepers[0].arena.doubles(Math.min(STAGED, MAX_LANES * position.length));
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
    const { position, sweepers } = this.store;
    const size = position.length;
    this.check(b, count);
    const { work, arena } = sweepers[sweepers.length - 1];
    for (let done = 0; done < count; done += MAX_LANES) {
      const taken = Math.min(count - done, MAX_LANES);
      const vectors = b.subarray(done * size, (done + taken) * size);
      const lanes = taken === 1 ? 1 : paddedRows(taken);
      this.transfer('interleave', vectors, taken, lanes, forward !== undefined);
      sweepers.forEach((sweeper, k) => {
        if (k > 0) sweeper.takeFrom(sweepers[k - 1], lanes);
        if (forward) sweeper.forward(forward, lanes);
      });
      if (inverses)
        arena.kernels.solvePivotBlocks(inverses.byteOffset, size, work.byteOffset, lanes);
      for (let k = sweepers.length - 1; k >= 0; k--) {
        if (backward) sweepers[k].backward(backward, lanes);
        if (k > 0) sweepers[k - 1].takeFrom(sweepers[k], lanes);
      }
      this.transfer('separate', vectors, taken, lanes, backward !== undefined);
    }
  }

  /** Moves `count` vectors into the rows of the first arena or out of them, permuted or as they are. */
  private transfer(
    way: 'interleave' | 'separate',
    vectors: Float64Array,
    count: number,
    lanes: number,
    permuted: boolean,
  ): void {
    const { staging } = this;
    const { position, sweepers } = this.store;
    const { work, arena } = sweepers[0];
    const size = position.length;
    const step = Math.floor(staging.length / count);
    for (let first = 0; first < size; first += step) {
      const length = Math.min(step, size - first);
      for (let k = 0, at = first; way === 'interleave' && k < count; k++, at += size)
        staging.set(vectors.subarray(at, at + length), k * length);
      const rows = permuted ? position.byteOffset + 4 * first : 0;
      const x = work.byteOffset + (permuted ? 0 : 8 * lanes * first);
      arena.kernels[way](staging.byteOffset, count, length, rows, x, lanes);
      for (let k = 0, at = first; way === 'separate' && k < count; k++, at += size)
        vectors.set(staging.subarray(k * length, (k + 1) * length), at);
    }
  }
}
