import { BucketQueue } from './bucket-queue.ts';
import { type Graph, totalWeight } from './graph.ts';

/** A vertex is in part 0, in part 1, or in the separator between them. */
export const SEPARATOR = 2;

/** Moves are ranked by their loss, in steps of a quarter of the mean vertex weight. */
const KEY_RESOLUTION = 4;
const ZERO_KEY = 32;
const MAX_KEY = 255;
const MAX_PASSES = 12;
/** A pass ends after this many moves without a gain, or twice the separator's size if less. */
const MAX_FRUITLESS_MOVES = 300;

/**
 * Improves a vertex separator in place, in the manner of Fiduccia and Mattheyses, and returns its
 * cost. A move puts a separator vertex into one part, and its neighbours from the other part into
 * the separator. Each pass pushes one way, through losses too, and then returns to its best state.
 */
export function refineSeparator(graph: Graph, part: Uint8Array): number {
  return new Refinement(graph, part).run();
}

class Refinement {
  private readonly partWeight = new Int32Array(3);
  private separator: number[] = [];
  /** What the separator would gain in weight if this vertex moved. */
  private readonly loss: Int32Array;
  private readonly keyScale: number;
  private readonly queue: BucketQueue;

  constructor(
    private readonly graph: Graph,
    private readonly part: Uint8Array,
  ) {
    for (let v = 0; v < part.length; v++) {
      this.partWeight[part[v]] += graph.weight[v];
      if (part[v] === SEPARATOR) this.separator.push(v);
    }
    this.loss = new Int32Array(part.length);
    this.keyScale = (KEY_RESOLUTION * part.length) / totalWeight(graph);
    this.queue = new BucketQueue(part.length, MAX_KEY);
  }

  run(): number {
    let into = this.partWeight[0] < this.partWeight[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MAX_PASSES && failures < 2; pass++, into = 1 - into) {
      failures = this.push(into) ? 0 : failures + 1;
    }
    return this.cost();
  }

  /** The separator's weight for each pair that it keeps apart, which rewards balance too. */
  private cost(): number {
    const { partWeight } = this;
    return (partWeight[SEPARATOR] + 1) / (partWeight[0] * partWeight[1]);
  }

  /** One pass; true if it lowered the cost. */
  private push(into: number): boolean {
    const { part, queue, separator } = this;
    const patience = Math.min(MAX_FRUITLESS_MOVES, 2 * separator.length);
    for (const v of separator) this.enqueue(v, 1 - into);
    const moved: number[] = [];
    let best = this.cost();
    let bestMoves = 0;
    let bestLength = separator.length;
    for (let v; moved.length - bestMoves < patience && (v = queue.pop()) >= 0;) {
      this.move(v, into);
      moved.push(v);
      const cost = this.cost();
      if (cost >= best) continue;
      best = cost;
      bestMoves = moved.length;
      bestLength = separator.length;
    }
    for (const v of separator) queue.remove(v);
    for (let k = bestMoves; k < moved.length; k++) this.assign(moved[k], SEPARATOR);
    for (let k = bestLength; k < separator.length; k++) this.assign(separator[k], 1 - into);
    this.separator = separator.filter((v) => part[v] === SEPARATOR);
    return bestMoves > 0;
  }

  private move(v: number, into: number): void {
    const { part, loss } = this;
    const { start, neighbour, weight } = this.graph;
    this.assign(v, into);
    for (let k = start[v]; k < start[v + 1]; k++) {
      const pulled = neighbour[k];
      if (part[pulled] !== 1 - into) continue;
      for (let l = start[pulled], end = start[pulled + 1]; l < end; l++) {
        const u = neighbour[l];
        if (part[u] === SEPARATOR) this.setLoss(u, loss[u] - weight[pulled]);
      }
      this.assign(pulled, SEPARATOR);
      this.separator.push(pulled);
      this.enqueue(pulled, 1 - into);
    }
  }

  private enqueue(v: number, shrinking: number): void {
    const { start, neighbour, weight } = this.graph;
    let loss = -weight[v];
    for (let k = start[v], end = start[v + 1]; k < end; k++) {
      if (this.part[neighbour[k]] === shrinking) loss += weight[neighbour[k]];
    }
    this.setLoss(v, loss);
  }

  private setLoss(v: number, loss: number): void {
    this.loss[v] = loss;
    this.queue.set(v, ZERO_KEY + loss * this.keyScale);
  }

  private assign(v: number, part: number): void {
    this.partWeight[this.part[v]] -= this.graph.weight[v];
    this.partWeight[part] += this.graph.weight[v];
    this.part[v] = part;
  }
}
