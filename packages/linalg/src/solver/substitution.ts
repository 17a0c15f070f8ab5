import { identity } from '../ordering/permutation.ts';
import { paddedRows } from './strips.ts';
import { MAX_LANES, type Sweeper, type Triangle } from './sweeper.ts';

/** What a solve needs of the store that holds the factors. */
export interface Factors {
  /** One for each memory, in the order of elimination. */
  readonly sweepers: readonly Sweeper[];
  /** The elimination step of each unknown. */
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
  /** The inverted pivot blocks of an LDLᵀ, which has one memory, applied between the two. */
  readonly inverses?: Float64Array;
  readonly backward?: Triangle;
}

/** Triangular solves on vectors outside the factors' memories. */
export class Substitution {
  private readonly identity: Int32Array;

  constructor(private readonly store: Factors) {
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
    const { position, sweepers } = this.store;
    const size = position.length;
    this.check(b, count);
    const { work, arena } = sweepers[0];
    for (let done = 0; done < count; done += MAX_LANES) {
      const taken = Math.min(count - done, MAX_LANES);
      const vectors = b.subarray(done * size, (done + taken) * size);
      const lanes = taken === 1 ? 1 : paddedRows(taken);
      if (lanes > taken) work.fill(0, 0, lanes * size);
      interleave(vectors, work, lanes, forward ? position : this.identity);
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
      separate(vectors, work, lanes, backward ? position : this.identity);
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
