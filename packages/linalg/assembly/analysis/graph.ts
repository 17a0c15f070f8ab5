import { Ints, ints, zeros } from './arrays';

/** An undirected graph without loops, each edge listed at both ends. */
@unmanaged
export class Graph {
  constructor(
    /** Vertex v's neighbours are at `start[v]` up to `start[v + 1]`. */
    readonly start: Ints,
    readonly neighbour: Ints,
    /** The number of unknowns that each vertex stands for. */
    readonly weight: Ints,
  ) {}

  @inline get size(): i32 {
    return this.weight.length;
  }
}

export function totalWeight(graph: Graph): i32 {
  const weight = graph.weight;
  let total = 0;
  for (let v = 0, size = graph.size; v < size; v++) total += weight[v];
  return total;
}

/**
 * The graph induced on `vertices`, numbered as they are listed, and rid of any loops. `local` is
 * workspace with an entry for each vertex of the graph: −1 for the unlisted, and for all afterwards.
 */
export function subgraph(graph: Graph, vertices: Ints, local: Ints): Graph {
  const count = vertices.length;
  const outerStart = graph.start;
  const outerNeighbour = graph.neighbour;
  const weight = ints(count);
  let capacity = 1;
  for (let i = 0; i < count; i++) {
    const v = vertices[i];
    local[v] = i;
    weight[i] = graph.weight[v];
    capacity += outerStart[v + 1] - outerStart[v];
  }
  const start = ints(count + 1);
  const neighbour = ints(capacity);
  let edges = 0;
  for (let i = 0; i < count; i++) {
    start[i] = edges;
    for (let k = outerStart[vertices[i]], end = outerStart[vertices[i] + 1]; k < end; k++) {
      const u = local[outerNeighbour[k]];
      neighbour[edges] = u;
      edges += i32(u >= 0) & i32(u !== i);
    }
  }
  start[count] = edges;
  neighbour.length = edges;
  for (let i = 0; i < count; i++) local[vertices[i]] = -1;
  return new Graph(start, neighbour, weight);
}

/** All vertices in breadth-first order from `seed`, then likewise any other components. */
export function breadthFirst(graph: Graph, seed: i32): Ints {
  const count = graph.size;
  const start = graph.start;
  const neighbour = graph.neighbour;
  const queue = ints(count + 1);
  const seen = zeros<u8>(count);
  for (let head = 0, tail = 0; tail < count; head++) {
    if (head === tail) {
      while (seen[seed]) seed = (seed + 1) % count;
      seen[seed] = 1;
      queue[tail++] = seed;
    }
    for (let k = start[queue[head]], end = start[queue[head] + 1]; k < end; k++) {
      const u = neighbour[k];
      queue[tail] = u;
      tail += 1 - seen[u];
      seen[u] = 1;
    }
  }
  return queue;
}
