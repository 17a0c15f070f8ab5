import { Ints, List, ints, zeros } from './arrays';
import { BucketQueue, Queued } from './bucket-queue';
import { Graph, totalWeight } from './graph';
import { allocate, mark, release } from './runtime';

/** Queue keys for each unit of a score's square root, which is on the scale of a degree. */
const KEY_RESOLUTION = 4;
/** A vertex fills one cache line. */
const VERTEX_BYTES: usize = 64;
const POINTER: usize = 4;
const HASH_SLOTS = 4096;

/**
 * Orders the vertices below `count` by approximate minimum degree. The others are a halo: they are
 * eliminated later, and count only in the degrees.
 */
export function minimumDegree(graph: Graph, count: i32): Ints {
  const order = ints(count);
  const marked = mark();
  new QuotientGraph(graph, count).eliminateAll(order);
  release(marked);
  return order;
}

/**
 * Each pivot becomes an element, which stands for the clique of its members; vertices not yet
 * eliminated are variables.
 */
@unmanaged
class Vertex extends Queued {
  /** A variable's weight, with all that were merged into it; 0 for any other vertex. */
  weight: i32;
  /** The last pivot whose elimination reached it. */
  reachedBy: usize;
  /** A bound on the weight of a variable's neighbours; an element's weight, 0 once absorbed. */
  degree: i32;
  /** The weight of an element's members outside the newest element. */
  outside: i32;
  /** The addresses of a variable's elements and then its variables, or of an element's members. */
  start: usize;
  elementEnd: usize;
  end: usize;
  /** Links the vertices merged into one variable in a ring. */
  ring: Vertex;
  /** A sum over its lists, and the previous variable whose sum has the same slot, or 0. */
  hash: u32;
  hashNext: usize;
  stamp: i32;
}

function at(address: usize): Vertex {
  return load<Vertex>(address);
}

/** A graph during elimination. The elements' members lie on top of the stack of memory. */
@unmanaged
class QuotientGraph {
  private readonly vertices: usize;
  private readonly halo: usize;
  private readonly hashHead: List<usize>;
  private readonly hashMask: u32;
  private readonly queue: BucketQueue;
  private remainingWeight: i32;
  private stamp: i32 = 0;

  constructor(graph: Graph, count: i32) {
    const size = graph.size;
    const total = totalWeight(graph);
    const slots = min(HASH_SLOTS, 1 << (32 - clz(size)));
    const vertices =
      (allocate(<u64>(size + 1) * VERTEX_BYTES) + VERTEX_BYTES) & ~(VERTEX_BYTES - 1);
    this.vertices = vertices;
    this.halo = vertices + <usize>count * VERTEX_BYTES;
    this.hashHead = zeros<usize>(slots);
    this.hashMask = slots - 1;
    this.queue = new BucketQueue(KEY_RESOLUTION * total);
    this.remainingWeight = total;
    memory.fill(vertices, 0, <usize>size * VERTEX_BYTES);
    const lists = ints(graph.neighbour.length);
    for (let i = 0; i < size; i++) this.link(graph, i, lists);
  }

  private link(graph: Graph, i: i32, lists: Ints): void {
    const vertices = this.vertices;
    const neighbour = graph.neighbour;
    const weight = graph.weight;
    const v = changetype<Vertex>(vertices + <usize>i * VERTEX_BYTES);
    const end = graph.start[i + 1];
    let degree = 0;
    for (let k = graph.start[i]; k < end; k++) {
      lists[k] = <i32>(vertices + <usize>neighbour[k] * VERTEX_BYTES);
      degree += weight[neighbour[k]];
    }
    v.weight = weight[i];
    v.degree = degree;
    v.start = v.elementEnd = lists.address(graph.start[i]);
    v.end = lists.address(end);
    v.ring = v;
    if (!this.isHalo(v)) this.enqueue(v, 0);
  }

  eliminateAll(order: Ints): void {
    for (let done = 0; done < order.length;) {
      const pivot = changetype<Vertex>(this.queue.pop());
      this.formElement(pivot);
      this.measureOverlaps(pivot);
      this.pruneMembers(pivot);
      this.mergeTwins(pivot);
      this.updateDegrees(pivot);
      let v = pivot;
      do order[done++] = <i32>((changetype<usize>(v) - this.vertices) / VERTEX_BYTES);
      while ((v = v.ring) !== pivot);
    }
  }

  @inline private isHalo(v: Vertex): bool {
    return changetype<usize>(v) >= this.halo;
  }

  /** Ranks by the fill for each unknown: pairs of neighbours, less those in a known clique. */
  @inline private enqueue(v: Vertex, clique: f64): void {
    const degree = <f64>v.degree;
    this.queue.set(v, KEY_RESOLUTION * sqrt((degree * degree - clique * clique) / v.weight));
  }

  /** Turns the pivot into an element with all its neighbours, absorbing the elements it was in. */
  private formElement(pivot: Vertex): void {
    const first = allocate(<u64>(this.remainingWeight + 1) * POINTER);
    this.remainingWeight -= pivot.weight;
    pivot.weight = 0;
    let end = first;
    for (let k = pivot.start; k < pivot.elementEnd; k += POINTER) {
      const element = at(k);
      if (element.degree > 0) end = addMembers(pivot, element.start, element.end, end);
      element.degree = 0;
    }
    pivot.end = addMembers(pivot, pivot.elementEnd, pivot.end, end);
    pivot.start = first;
  }

  private measureOverlaps(pivot: Vertex): void {
    const reached = changetype<usize>(pivot);
    for (let m = pivot.start, last = pivot.end; m < last; m += POINTER) {
      const v = at(m);
      const weight = v.weight;
      for (let k = v.start, end = v.elementEnd; k < end; k += POINTER) {
        const element = at(k);
        element.outside =
          select(element.outside, element.degree, element.reachedBy === reached) - weight;
        element.reachedBy = reached;
      }
    }
  }

  /**
   * Replaces in each member's lists all that the new element covers by that element, and bounds the
   * weight of its other neighbours. A member that has none is eliminated with the pivot.
   */
  private pruneMembers(pivot: Vertex): void {
    for (let m = pivot.start; m < pivot.end; m += POINTER) {
      const v = at(m);
      let kept = v.start;
      let beyond = 0;
      let hash: usize = 0;
      // These loops keep or drop by a mask, since a branch would be mispredicted half the time.
      for (let k = kept, end = v.elementEnd; k < end; k += POINTER) {
        const element = at(k);
        const stays = -i32(element.outside > 0);
        beyond += element.outside & stays;
        hash += changetype<usize>(element) & stays;
        element.degree &= stays;
        store<Vertex>(kept, element);
        kept += POINTER & stays;
      }
      const boundary = kept;
      for (let k = v.elementEnd, end = v.end; k < end; k += POINTER) {
        const u = at(k);
        const stays = -(i32(u.weight !== 0) & i32(u.reachedBy !== changetype<usize>(pivot)));
        beyond += u.weight & stays;
        hash += changetype<usize>(u) & stays;
        store<Vertex>(kept, u);
        kept += POINTER & stays;
      }
      // There is room: the pivot, or an element that it absorbed, has just left the lists.
      store<Vertex>(kept, at(boundary));
      store<Vertex>(boundary, pivot);
      v.elementEnd = boundary + POINTER;
      v.end = kept + POINTER;
      if (this.isHalo(v)) continue;
      if (beyond === 0) {
        this.remainingWeight -= v.weight;
        this.merge(v, pivot);
        continue;
      }
      v.degree = min(v.degree, beyond);
      v.hash = <u32>(hash / VERTEX_BYTES);
      v.hashNext = this.hashHead[v.hash & this.hashMask];
      this.hashHead[v.hash & this.hashMask] = changetype<usize>(v);
    }
  }

  /** Merges the members whose lists have become equal. */
  private mergeTwins(pivot: Vertex): void {
    for (let m = pivot.start, last = pivot.end; m < last; m += POINTER) {
      const member = at(m);
      if (this.isHalo(member) || member.weight === 0) continue;
      const slot = member.hash & this.hashMask;
      for (let host = this.hashHead[slot]; host !== 0; host = changetype<Vertex>(host).hashNext) {
        const v = changetype<Vertex>(host);
        for (let other = v.hashNext; other !== 0 && v.weight > 0;) {
          const u = changetype<Vertex>(other);
          other = u.hashNext;
          if (u.hash !== v.hash || u.weight === 0 || !this.haveEqualLists(u, v)) continue;
          v.weight += u.weight;
          this.merge(u, v);
        }
      }
      this.hashHead[slot] = 0;
    }
  }

  private haveEqualLists(u: Vertex, v: Vertex): bool {
    if (u.end - u.start !== v.end - v.start) return false;
    const stamp = ++this.stamp;
    for (let k = v.start; k < v.end; k += POINTER) at(k).stamp = stamp;
    for (let k = u.start; k < u.end; k += POINTER) if (at(k).stamp !== stamp) return false;
    return true;
  }

  /** Retires v, to be ordered with `host`. */
  private merge(v: Vertex, host: Vertex): void {
    const following = host.ring;
    host.ring = v.ring;
    v.ring = following;
    v.weight = 0;
    this.queue.remove(v);
  }

  /** Drops the new element's retired members, and adds its weight to the degrees of the rest. */
  private updateDegrees(pivot: Vertex): void {
    let kept = pivot.start;
    let total = 0;
    for (let m = kept, end = pivot.end; m < end; m += POINTER) {
      const v = at(m);
      total += v.weight;
      store<Vertex>(kept, v);
      kept += POINTER & -i32(v.weight > 0);
    }
    pivot.end = kept;
    pivot.degree = total;
    release(kept);
    for (let m = pivot.start; m < kept; m += POINTER) {
      const v = at(m);
      if (this.isHalo(v)) continue;
      v.degree = min(v.degree + total, this.remainingWeight) - v.weight;
      this.enqueue(v, total - v.weight);
    }
  }
}

/** Lists at `end` the variables from `from` up to `to` that the pivot has not reached. Gives the new end. */
function addMembers(pivot: Vertex, from: usize, to: usize, end: usize): usize {
  for (let k = from; k < to; k += POINTER) {
    const v = at(k);
    const isVariable = v.weight !== 0;
    store<Vertex>(end, v);
    end += POINTER & -(i32(isVariable) & i32(v.reachedBy !== changetype<usize>(pivot)));
    v.reachedBy = select(changetype<usize>(pivot), v.reachedBy, isVariable);
  }
  return end;
}
