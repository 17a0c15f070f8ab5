/** An undirected graph without loops, each edge listed at both ends. */
export interface Graph {
  /** Vertex v's neighbours are at `start[v]` up to `start[v + 1]`. */
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  /** The number of unknowns that each vertex stands for. */
  readonly weight: Int32Array;
}

export function totalWeight({ weight }: Graph): number {
  let total = 0;
  for (let v = 0; v < weight.length; v++) total += weight[v];
  return total;
}

/**
 * The graph induced on `vertices`, numbered as they are listed, and rid of any loops. `local` is
 * workspace with an entry for each vertex of the graph: −1 for the unlisted, and for all afterwards.
 */
export function subgraph(
  graph: Graph,
  vertices: Int32Array,
  local: Int32Array = new Int32Array(graph.weight.length).fill(-1),
): Graph {
  const count = vertices.length;
  const weight = new Int32Array(count);
  let capacity = 0;
  for (let i = 0; i < count; i++) {
    const v = vertices[i];
    local[v] = i;
    weight[i] = graph.weight[v];
    capacity += graph.start[v + 1] - graph.start[v];
  }
  const start = new Int32Array(count + 1);
  const neighbour = new Int32Array(capacity);
  for (let i = 0, edges = 0; i < count; i++) {
    for (let k = graph.start[vertices[i]], end = graph.start[vertices[i] + 1]; k < end; k++) {
      const u = local[graph.neighbour[k]];
      if (u >= 0 && u !== i) neighbour[edges++] = u;
    }
    start[i + 1] = edges;
  }
  for (let i = 0; i < count; i++) local[vertices[i]] = -1;
  return { start, neighbour: neighbour.subarray(0, start[count]), weight };
}

/** All vertices in breadth-first order from `seed`, then likewise any other components. */
export function breadthFirst({ start, neighbour, weight }: Graph, seed: number): Int32Array {
  const count = weight.length;
  const queue = new Int32Array(count);
  const seen = new Uint8Array(count);
  for (let head = 0, tail = 0; head < count; head++) {
    if (head === tail) {
      while (seen[seed]) seed = (seed + 1) % count;
      seen[seed] = 1;
      queue[tail++] = seed;
    }
    for (let k = start[queue[head]], end = start[queue[head] + 1]; k < end; k++) {
      const u = neighbour[k];
      if (seen[u]) continue;
      seen[u] = 1;
      queue[tail++] = u;
    }
  }
  return queue;
}
