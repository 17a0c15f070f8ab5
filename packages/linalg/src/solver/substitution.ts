import type { FrontalStore } from './frontal-store.ts';
import { STRIP_ROWS } from './strips.ts';

/** The kernels take one vector, or a group of this many, interleaved. */
const GROUP_LANES = STRIP_ROWS;
/** So many groups share one pass over a factor. */
const MAX_GROUPS = 4;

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
  readonly backward?: Triangle;
}

/** Triangular solves on vectors outside the arena. */
export class Substitution {
  private readonly work: Float64Array;
  /** The vectors in `work`: so many groups of so many lanes. */
  private groups = 1;
  private lanes = 1;

  /** What an instance takes from the store's arena. */
  static bytes(size: number): number {
    return 8 * (size + 1) * GROUP_LANES * MAX_GROUPS;
  }

  constructor(private readonly store: FrontalStore) {
    this.work = store.arena.doubles(Substitution.bytes(store.analysis.size) / 8);
  }

  /** Solves in place for the first `count` vectors of b. */
  solve(b: Float64Array, count: number, { forward, backward }: Sweeps): void {
    const { size, tree } = this.store.analysis;
    if (!this.store.factorized) throw new Error('a solve needs a successful factorization first');
    if (!Number.isInteger(count) || count < 0 || b.length < count * size) {
      throw new RangeError(`${b.length} numbers do not hold ${count} vectors of length ${size}`);
    }
    for (let done = 0; done < count;) {
      const taken = Math.min(count - done, GROUP_LANES * MAX_GROUPS);
      const vectors = b.subarray(done * size, (done + taken) * size);
      this.lanes = taken === 1 ? 1 : GROUP_LANES;
      this.groups = Math.ceil(taken / this.lanes);
      this.load(vectors, taken, forward && tree.position);
      if (forward) this.sweepForward(forward);
      if (backward) this.sweepBackward(backward);
      this.unload(vectors, taken, backward && tree.position);
      done += taken;
    }
  }

  /** Where a vector starts in `work`. Each group ends with a spare row, for the fronts' padding. */
  private start(vector: number): number {
    const lane = vector % this.lanes;
    return (vector - lane) * (this.store.analysis.size + 1) + lane;
  }

  private load(vectors: Float64Array, count: number, position: Int32Array | undefined): void {
    const { work, lanes } = this;
    const { size } = this.store.analysis;
    work.fill(0, this.start(count - (count % lanes)), this.start(this.groups * lanes));
    for (let v = 0; v < count; v++) {
      const start = this.start(v);
      for (let i = 0, k = v * size; i < size; i++, k++) {
        work[start + lanes * (position ? position[i] : i)] = vectors[k];
      }
      work[start + lanes * size] = 0;
    }
  }

  private unload(vectors: Float64Array, count: number, position: Int32Array | undefined): void {
    const { work, lanes } = this;
    const { size } = this.store.analysis;
    for (let v = 0; v < count; v++) {
      const start = this.start(v);
      for (let i = 0, k = v * size; i < size; i++, k++) {
        vectors[k] = work[start + lanes * (position ? position[i] : i)];
      }
    }
  }

  private groupPointers(): Int32Array {
    const { work, groups, lanes } = this;
    return new Int32Array(groups).map((_, g) => work.byteOffset + 8 * this.start(g * lanes));
  }

  private sweepForward({ side, swaps }: Triangle): void {
    const { fronts, scratch, arena } = this.store;
    const { frontSwapRows, frontForward, frontForwardBlock } = arena.kernels;
    const { lanes } = this;
    const groups = this.groupPointers();
    const factor = side.byteOffset;
    for (let f = 0; f < fronts.length; f++) {
      for (let g = 0; g < groups.length; g++) {
        if (swaps) frontSwapRows(fronts[f], swaps.byteOffset, groups[g], lanes, 0);
        if (lanes === 1) frontForward(fronts[f], factor, groups[g]);
        else frontForwardBlock(fronts[f], factor, groups[g], scratch);
      }
    }
  }

  private sweepBackward({ side, swaps }: Triangle): void {
    const { fronts, arena } = this.store;
    const { frontSwapRows, frontBackward, frontBackwardBlock } = arena.kernels;
    const { lanes } = this;
    const groups = this.groupPointers();
    const factor = side.byteOffset;
    for (let f = fronts.length - 1; f >= 0; f--) {
      for (let g = 0; g < groups.length; g++) {
        if (lanes === 1) frontBackward(fronts[f], factor, groups[g]);
        else frontBackwardBlock(fronts[f], factor, groups[g]);
        if (swaps) frontSwapRows(fronts[f], swaps.byteOffset, groups[g], lanes, 1);
      }
    }
  }
}
