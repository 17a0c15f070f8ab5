import { Ints, List, ints } from './arrays';
import { BucketQueue, Queued } from './bucket-queue';
import { Graph } from './graph';
import { allocate, mark, release } from './runtime';

/** A vertex is in part 0, in part 1, or in the separator between them. */
export const SEPARATOR = 2;
export type Parts = List<u8>;

/** Moves are ranked by their loss, in steps of a quarter of the mean vertex weight. */
const KEY_RESOLUTION: f64 = 4;
const ZERO_KEY: f64 = 32;
const MAX_KEY = 255;
const MAX_PASSES = 12;
const MOVE_BYTES: usize = 16;

/**
 * Improves a vertex separator in place, in the manner of Fiduccia and Mattheyses, and returns its
 * cost. A move puts a separator vertex into one part, and its neighbours from the other part into
 * the separator. Each pass pushes one way, through losses too, and then returns to its best state.
 */
export function refineSeparator(graph: Graph, part: Parts): f64 {
  const marked = mark();
  const cost = new Refinement(graph, part).run();
  release(marked);
  return cost;
}

/** It is set up when its vertex enters the separator. */
@unmanaged
class Move extends Queued {
  /** What the separator would gain in weight. */
  loss: i32;
}

@unmanaged
class Refinement {
  private readonly partWeight: Ints = ints(3);
  private readonly queue: BucketQueue = new BucketQueue(MAX_KEY);
  /** During a pass, all vertices that have been in the separator, and those that have left it. */
  private readonly separator: Ints;
  private readonly moved: Ints;
  private listed: i32 = 0;
  private readonly moves: usize;
  private keyScale: f64 = 0;

  constructor(
    private readonly graph: Graph,
    private readonly part: Parts,
  ) {
    this.separator = ints(graph.size);
    this.moved = ints(graph.size);
    this.moves = allocate(<u64>graph.size * MOVE_BYTES);
  }

  run(): f64 {
    this.weighParts();
    let into = this.partWeight[0] < this.partWeight[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MAX_PASSES && failures < 2; pass++, into = 1 - into) {
      failures = this.push(into) ? 0 : failures + 1;
    }
    return this.cost();
  }

  private weighParts(): void {
    const part = this.part;
    const weight = this.graph.weight;
    let total = 0;
    let second = 0;
    let between = 0;
    for (let v = 0, size = part.length; v < size; v++) {
      total += weight[v];
      second += weight[v] * (part[v] & 1);
      if (part[v] !== SEPARATOR) continue;
      between += weight[v];
      this.separator[this.listed++] = v;
    }
    this.partWeight[0] = total - second - between;
    this.partWeight[1] = second;
    this.partWeight[SEPARATOR] = between;
    this.keyScale = (KEY_RESOLUTION * part.length) / total;
  }

  /** The separator's weight for each pair that it keeps apart, which rewards balance too. */
  private cost(): f64 {
    const partWeight = this.partWeight;
    return <f64>(partWeight[SEPARATOR] + 1) / (<f64>partWeight[0] * partWeight[1]);
  }

  /** One pass; true if it lowered the cost. */
  private push(into: i32): bool {
    const separator = this.separator;
    const moved = this.moved;
    // So many moves without a gain shift the whole separator by a layer.
    const patience = this.listed;
    for (let k = 0; k < this.listed; k++) this.enqueue(separator[k], 1 - into);
    let best = this.cost();
    let moves = 0;
    let bestMoves = 0;
    let bestListed = this.listed;
    while (moves - bestMoves < patience) {
      const next = this.queue.pop();
      if (next === 0) break;
      const v = <i32>((next - this.moves) / MOVE_BYTES);
      this.move(v, into);
      moved[moves++] = v;
      const cost = this.cost();
      if (cost >= best) continue;
      best = cost;
      bestMoves = moves;
      bestListed = this.listed;
    }
    for (let k = 0; k < this.listed; k++) this.queue.remove(this.moveOf(separator[k]));
    for (let k = bestMoves; k < moves; k++) this.assign(moved[k], SEPARATOR);
    for (let k = bestListed; k < this.listed; k++) this.assign(separator[k], 1 - into);
    this.listed = 0;
    for (let k = 0; k < bestListed; k++) {
      if (this.part[separator[k]] === SEPARATOR) separator[this.listed++] = separator[k];
    }
    return bestMoves > 0;
  }

  private move(v: i32, into: i32): void {
    const part = this.part;
    const start = this.graph.start;
    const neighbour = this.graph.neighbour;
    const weight = this.graph.weight;
    const shrinking = 1 - into;
    this.assign(v, into);
    for (let k = start[v], last = start[v + 1]; k < last; k++) {
      const pulled = neighbour[k];
      if (<i32>part[pulled] !== shrinking) continue;
      let loss = -weight[pulled];
      for (let l = start[pulled], end = start[pulled + 1]; l < end; l++) {
        const u = neighbour[l];
        const side = <i32>part[u];
        loss += weight[u] & -i32(side === shrinking);
        if (side === SEPARATOR) this.setLoss(u, this.moveOf(u).loss - weight[pulled]);
      }
      this.assign(pulled, SEPARATOR);
      this.separator[this.listed++] = pulled;
      this.moveOf(pulled).link = 0;
      this.setLoss(pulled, loss);
    }
  }

  private enqueue(v: i32, shrinking: i32): void {
    const part = this.part;
    const neighbour = this.graph.neighbour;
    const weight = this.graph.weight;
    let loss = -weight[v];
    for (let k = this.graph.start[v], end = this.graph.start[v + 1]; k < end; k++) {
      loss += weight[neighbour[k]] & -i32(<i32>part[neighbour[k]] === shrinking);
    }
    this.moveOf(v).link = 0;
    this.setLoss(v, loss);
  }

  @inline private moveOf(v: i32): Move {
    return changetype<Move>(this.moves + <usize>v * MOVE_BYTES);
  }

  @inline private setLoss(v: i32, loss: i32): void {
    const move = this.moveOf(v);
    move.loss = loss;
    this.queue.set(move, ZERO_KEY + loss * this.keyScale);
  }

  @inline private assign(v: i32, part: i32): void {
    const partWeight = this.partWeight;
    const weight = this.graph.weight[v];
    partWeight[this.part[v]] -= weight;
    partWeight[part] += weight;
    this.part[v] = <u8>part;
  }
}
