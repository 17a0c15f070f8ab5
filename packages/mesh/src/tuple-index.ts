/** Numbers sets of `width` points, such as edges or facets, in the order in which they are met. */
export class TupleIndex {
  size = 0;
  private readonly tuples: Int32Array;
  private readonly slots: Int32Array;
  private readonly sorted: Int32Array;

  /** It holds no more than `capacity` sets. */
  constructor(
    private readonly width: number,
    capacity: number,
  ) {
    this.tuples = new Int32Array(width * capacity);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * capacity + 2))).fill(-1);
    this.sorted = new Int32Array(width);
  }

  /** -1 if the set is not there. */
  find(points: ArrayLike<number>): number {
    return this.slots[this.slotOf(points)];
  }

  add(points: ArrayLike<number>): number {
    const slot = this.slotOf(points);
    if (this.slots[slot] < 0) {
      this.tuples.set(this.sorted, this.width * this.size);
      this.slots[slot] = this.size++;
    }
    return this.slots[slot];
  }

  /** In ascending order. */
  points(index: number): Int32Array {
    return this.tuples.subarray(this.width * index, this.width * (index + 1));
  }

  private slotOf(points: ArrayLike<number>): number {
    const { sorted, slots, tuples, width } = this;
    for (let i = 0; i < width; i++) {
      let k = i;
      for (; k > 0 && sorted[k - 1] > points[i]; k--) sorted[k] = sorted[k - 1];
      sorted[k] = points[i];
    }
    let hash = 0;
    for (let k = 0; k < width; k++) {
      hash = Math.imul(hash ^ sorted[k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] < 0) return slot;
      let k = 0;
      while (k < width && tuples[width * slots[slot] + k] === sorted[k]) k++;
      if (k === width) return slot;
    }
  }
}
