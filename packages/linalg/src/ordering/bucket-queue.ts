/** A priority queue of vertices with small integer keys. Of equal keys, the last set comes first. */
export class BucketQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** −1 for a vertex that is not queued. */
  private readonly key: Int32Array;
  private lowest = 0;
  private size = 0;

  /** Keys are rounded down and clamped to the range from 0 to `maxKey`. */
  constructor(
    vertices: number,
    private readonly maxKey: number,
  ) {
    this.head = new Int32Array(maxKey + 1).fill(-1);
    this.next = new Int32Array(vertices);
    this.previous = new Int32Array(vertices);
    this.key = new Int32Array(vertices).fill(-1);
  }

  /** Adds a vertex or changes its key. */
  set(vertex: number, priority: number): void {
    this.remove(vertex);
    const key = priority < 0 ? 0 : priority > this.maxKey ? this.maxKey : priority | 0;
    const follower = this.head[key];
    if (follower >= 0) this.previous[follower] = vertex;
    this.next[vertex] = follower;
    this.previous[vertex] = -1;
    this.head[key] = vertex;
    this.key[vertex] = key;
    if (this.size++ === 0 || key < this.lowest) this.lowest = key;
  }

  remove(vertex: number): void {
    const key = this.key[vertex];
    if (key < 0) return;
    const before = this.previous[vertex];
    const after = this.next[vertex];
    if (before >= 0) this.next[before] = after;
    else this.head[key] = after;
    if (after >= 0) this.previous[after] = before;
    this.key[vertex] = -1;
    this.size--;
  }

  /** Removes and returns a vertex of least key, or −1 if there is none. */
  pop(): number {
    if (this.size === 0) return -1;
    while (this.head[this.lowest] < 0) this.lowest++;
    const vertex = this.head[this.lowest];
    this.remove(vertex);
    return vertex;
  }
}
