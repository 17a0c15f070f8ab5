const LEAF = 4;

/** Finds the boxes that meet a given box. A box is its least x, y and z, and then its greatest. */
export class BoxTree {
  /** How many boxes all searches so far have looked at. */
  visits = 0;
  private seed = 1;
  private readonly order: Int32Array;
  /** The box around each node. Node 1 is the root, and 2k and 2k + 1 are the halves of node k. */
  private readonly bounds: Float64Array;

  constructor(private readonly boxes: Float64Array) {
    const count = boxes.length / 6;
    this.order = new Int32Array(count).map((_, k) => k);
    this.bounds = new Float64Array(12 * 2 ** Math.ceil(Math.log2(1 + count / LEAF)));
    this.build(1, 0, count);
  }

  search(box: Float64Array, found: (index: number) => void): void {
    this.descend(1, 0, this.order.length, box, found);
  }

  private descend(
    node: number,
    start: number,
    end: number,
    box: Float64Array,
    found: (index: number) => void,
  ): void {
    if (!this.meets(box, this.bounds, node)) return;
    if (end - start > LEAF) {
      const middle = (start + end) >> 1;
      this.descend(2 * node, start, middle, box, found);
      this.descend(2 * node + 1, middle, end, box, found);
      return;
    }
    for (let k = start; k < end; k++) {
      if (this.meets(box, this.boxes, this.order[k])) found(this.order[k]);
    }
  }

  private meets(box: Float64Array, list: Float64Array, index: number): boolean {
    this.visits++;
    for (let axis = 0, k = 6 * index; axis < 3; axis++, k++) {
      if (box[axis] > list[k + 3] || box[axis + 3] < list[k]) return false;
    }
    return true;
  }

  /** Halves the boxes along the axis on which their corners are spread the widest. */
  private build(node: number, start: number, end: number): void {
    const { boxes, bounds, order } = this;
    let [widest, width] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let [low, last, high] = [Infinity, -Infinity, -Infinity];
      for (let k = start; k < end; k++) {
        low = Math.min(low, boxes[6 * order[k] + axis]);
        last = Math.max(last, boxes[6 * order[k] + axis]);
        high = Math.max(high, boxes[6 * order[k] + axis + 3]);
      }
      bounds[6 * node + axis] = low;
      bounds[6 * node + axis + 3] = high;
      if (last - low > width) [widest, width] = [axis, last - low];
    }
    if (end - start <= LEAF) return;
    const middle = (start + end) >> 1;
    this.select(start, end - 1, middle, widest);
    this.build(2 * node, start, middle);
    this.build(2 * node + 1, middle, end);
  }

  /** Hoare's selection: no box before `rank` then starts further along the axis than one after it. */
  private select(first: number, last: number, rank: number, axis: number): void {
    const { boxes, order } = this;
    while (first < last) {
      const pivot = boxes[6 * order[first + (this.draw() % (last - first))] + axis];
      let [i, j] = [first, last];
      while (i <= j) {
        while (boxes[6 * order[i] + axis] < pivot) i++;
        while (boxes[6 * order[j] + axis] > pivot) j--;
        if (i > j) break;
        const held = order[i];
        order[i++] = order[j];
        order[j--] = held;
      }
      if (j < rank) first = i;
      if (rank < i) last = j;
    }
  }

  /** Scattered pivots keep the selection quick for boxes in any order. */
  private draw(): number {
    return (this.seed = (this.seed * 48271) % 2147483647);
  }
}
