import { BucketQueue } from './bucket-queue.ts';
import { type Graph, totalWeight } from './graph.ts';

/** Queue keys for each unit of a score's square root, which is on the scale of a degree. */
const KEY_RESOLUTION = 4;

/**
 * Orders the vertices below `count` by approximate minimum degree. The others are a halo: they are
 * eliminated later, and count only in the degrees.
 */
export function minimumDegree(graph: Graph, count = graph.weight.length): Int32Array {
  return new QuotientGraph(graph, count).eliminateAll();
}

/**
 * A graph during elimination. Each pivot becomes an element, which stands for the clique of its
 * members; vertices not yet eliminated are variables.
 */
class QuotientGraph {
  /** From `start[v]`, a variable's elements up to `elementEnd[v]`, then its variables up to `end[v]`. */
  private readonly lists: Int32Array;
  /** From `start[e]` up to `end[e]`, an element's members. */
  private members: Int32Array;
  private memberCount = 0;
  private readonly start: Int32Array;
  private readonly elementEnd: Int32Array;
  private readonly end: Int32Array;
  /** A variable's weight, with all that were merged into it; 0 for any other vertex. */
  private readonly weight: Int32Array;
  /** A bound on the weight of a variable's neighbours; an element's weight, 0 once absorbed. */
  private readonly degree: Int32Array;
  /** The weight of an element's members outside the newest element. */
  private readonly outside: Int32Array;
  /** The last pivot whose elimination reached each vertex. */
  private readonly reachedBy: Int32Array;
  /** Links the vertices merged into one variable in a ring. */
  private readonly ring: Int32Array;
  /** The last variable seen with each hash of its lists, and the chain of earlier ones. */
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly hash: Int32Array;
  private readonly mark: Int32Array;
  private stamp = 0;
  private remainingWeight: number;
  private readonly queue: BucketQueue;

  constructor(
    graph: Graph,
    private readonly count: number,
  ) {
    const size = graph.weight.length;
    this.lists = graph.neighbour.slice();
    this.members = new Int32Array(graph.neighbour.length + size);
    this.start = graph.start.slice(0, size);
    this.elementEnd = this.start.slice();
    this.end = graph.start.slice(1);
    this.weight = graph.weight.slice();
    this.degree = new Int32Array(size);
    this.outside = new Int32Array(size);
    this.reachedBy = new Int32Array(size).fill(-1);
    this.ring = new Int32Array(size);
    this.hashHead = new Int32Array(size).fill(-1);
    this.hashNext = new Int32Array(size);
    this.hash = new Int32Array(size);
    this.mark = new Int32Array(size);
    this.remainingWeight = totalWeight(graph);
    this.queue = new BucketQueue(count, KEY_RESOLUTION * this.remainingWeight);
    for (let v = 0; v < count; v++) {
      this.ring[v] = v;
      for (let k = this.start[v]; k < this.end[v]; k++)
        this.degree[v] += this.weight[this.lists[k]];
      this.enqueue(v, 0);
    }
  }

  eliminateAll(): Int32Array {
    const order = new Int32Array(this.count);
    let done = 0;
    for (let pivot = this.queue.pop(); pivot >= 0; pivot = this.queue.pop()) {
      this.formElement(pivot);
      this.measureOverlaps(pivot);
      for (let k = this.start[pivot]; k < this.end[pivot]; k++) this.prune(this.members[k], pivot);
      this.mergeTwins(pivot);
      this.updateDegrees(pivot);
      let v = pivot;
      do order[done++] = v;
      while ((v = this.ring[v]) !== pivot);
    }
    return order;
  }

  /** Ranks by the fill for each unknown: pairs of neighbours, less those in a known clique. */
  private enqueue(v: number, clique: number): void {
    const degree = this.degree[v];
    const score = (degree * degree - clique * clique) / this.weight[v];
    this.queue.set(v, KEY_RESOLUTION * Math.sqrt(score));
  }

  /** Turns the pivot into an element with all its neighbours, absorbing the elements it was in. */
  private formElement(pivot: number): void {
    const { lists, start, end, degree } = this;
    if (this.memberCount + start.length > this.members.length) {
      const grown = new Int32Array(2 * this.members.length);
      grown.set(this.members);
      this.members = grown;
    }
    const first = this.memberCount;
    this.remainingWeight -= this.weight[pivot];
    this.weight[pivot] = 0;
    for (let k = start[pivot]; k < this.elementEnd[pivot]; k++) {
      const element = lists[k];
      if (degree[element] > 0) this.addMembers(pivot, this.members, start[element], end[element]);
      degree[element] = 0;
    }
    this.addMembers(pivot, lists, this.elementEnd[pivot], end[pivot]);
    start[pivot] = first;
    end[pivot] = this.memberCount;
  }

  private addMembers(pivot: number, source: Int32Array, from: number, to: number): void {
    const { weight, reachedBy, members } = this;
    for (let k = from; k < to; k++) {
      const v = source[k];
      if (weight[v] === 0 || reachedBy[v] === pivot) continue;
      reachedBy[v] = pivot;
      members[this.memberCount++] = v;
    }
  }

  private measureOverlaps(pivot: number): void {
    const { lists, members, start, elementEnd, weight, degree, outside, reachedBy } = this;
    for (let m = start[pivot], last = this.end[pivot]; m < last; m++) {
      const v = members[m];
      for (let k = start[v], end = elementEnd[v]; k < end; k++) {
        const element = lists[k];
        outside[element] =
          (reachedBy[element] === pivot ? outside[element] : degree[element]) - weight[v];
        reachedBy[element] = pivot;
      }
    }
  }

  /**
   * Replaces in a member's lists all that the new element covers by that element, and bounds the
   * weight of its other neighbours. A member that has none is eliminated with the pivot.
   */
  private prune(v: number, pivot: number): void {
    const { lists, weight, degree, outside, reachedBy } = this;
    let kept = this.start[v];
    let beyond = 0;
    let hash = 0;
    for (let k = kept, end = this.elementEnd[v]; k < end; k++) {
      const element = lists[k];
      if (outside[element] > 0) {
        beyond += outside[element];
        hash = (hash + element) | 0;
        lists[kept++] = element;
      } else {
        degree[element] = 0;
      }
    }
    const boundary = kept;
    for (let k = this.elementEnd[v], end = this.end[v]; k < end; k++) {
      const u = lists[k];
      if (weight[u] === 0 || reachedBy[u] === pivot) continue;
      beyond += weight[u];
      hash = (hash + u) | 0;
      lists[kept++] = u;
    }
    // There is room: the pivot, or an element that it absorbed, has just left the lists.
    lists[kept] = lists[boundary];
    lists[boundary] = pivot;
    this.elementEnd[v] = boundary + 1;
    this.end[v] = kept + 1;
    if (v >= this.count) return;
    if (beyond === 0) {
      this.remainingWeight -= weight[v];
      this.merge(v, pivot);
      return;
    }
    degree[v] = Math.min(degree[v], beyond);
    this.hash[v] = (hash & 0x7fffffff) % weight.length;
    this.hashNext[v] = this.hashHead[this.hash[v]];
    this.hashHead[this.hash[v]] = v;
  }

  /** Merges the members whose lists have become equal. */
  private mergeTwins(pivot: number): void {
    const { members, weight, hash, hashHead, hashNext } = this;
    for (let m = this.start[pivot], last = this.end[pivot]; m < last; m++) {
      const member = members[m];
      if (member >= this.count || weight[member] === 0) continue;
      for (let v = hashHead[hash[member]]; v >= 0; v = hashNext[v]) {
        for (let u = hashNext[v]; u >= 0 && weight[v] > 0; u = hashNext[u]) {
          if (weight[u] === 0 || !this.haveEqualLists(u, v)) continue;
          weight[v] += weight[u];
          this.merge(u, v);
        }
      }
      hashHead[hash[member]] = -1;
    }
  }

  private haveEqualLists(u: number, v: number): boolean {
    const { lists, start, end, mark } = this;
    if (end[u] - start[u] !== end[v] - start[v]) return false;
    const stamp = ++this.stamp;
    for (let k = start[v]; k < end[v]; k++) mark[lists[k]] = stamp;
    for (let k = start[u]; k < end[u]; k++) if (mark[lists[k]] !== stamp) return false;
    return true;
  }

  /** Retires v, to be ordered with `host`. */
  private merge(v: number, host: number): void {
    const following = this.ring[host];
    this.ring[host] = this.ring[v];
    this.ring[v] = following;
    this.weight[v] = 0;
    this.queue.remove(v);
  }

  /** Drops the new element's retired members, and adds its weight to the degrees of the rest. */
  private updateDegrees(pivot: number): void {
    const { members, weight, degree } = this;
    let kept = this.start[pivot];
    let total = 0;
    for (let m = kept; m < this.memberCount; m++) {
      total += weight[members[m]];
      if (weight[members[m]] > 0) members[kept++] = members[m];
    }
    this.end[pivot] = this.memberCount = kept;
    degree[pivot] = total;
    for (let m = this.start[pivot]; m < kept; m++) {
      const v = members[m];
      if (v >= this.count) continue;
      degree[v] = Math.min(degree[v] + total, this.remainingWeight) - weight[v];
      this.enqueue(v, total - weight[v]);
    }
  }
}
