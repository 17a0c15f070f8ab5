import type { Graph } from './graph.ts';

/** A graph whose edges may each stand for several of a finer one. */
export interface Level extends Graph {
  readonly edgeWeight: Int32Array;
}

/** A coarser graph, and which of its vertices each finer vertex went into. */
export interface Coarsening {
  readonly coarse: Level;
  readonly image: Int32Array;
}

/** Contracts a matching of heavy edges. No vertex that it makes weighs more than `maxWeight`. */
export function coarsen(fine: Level, maxWeight: number): Coarsening {
  const { start, neighbour, weight, edgeWeight } = fine;
  const image = new Int32Array(weight.length).fill(-1);
  const pairs = new Int32Array(2 * weight.length);
  let count = 0;
  for (let v = 0; v < weight.length; v++) {
    if (image[v] >= 0) continue;
    let mate = v;
    let best = 0;
    for (let k = start[v], end = start[v + 1]; k < end; k++) {
      const u = neighbour[k];
      if (image[u] >= 0) continue;
      // Preferring light mates keeps the coarse vertices alike in size.
      const rating = edgeWeight[k] / weight[u];
      if (rating <= best || weight[u] + weight[v] > maxWeight) continue;
      best = rating;
      mate = u;
    }
    pairs[2 * count] = v;
    pairs[2 * count + 1] = mate;
    image[v] = image[mate] = count++;
  }
  return { coarse: contract(fine, image, pairs, count), image };
}

/** `pairs` lists the two vertices that make each coarse one, or the same vertex twice. */
function contract(fine: Level, image: Int32Array, pairs: Int32Array, count: number): Level {
  const start = new Int32Array(count + 1);
  const weight = new Int32Array(count);
  const neighbour = new Int32Array(fine.neighbour.length);
  const edgeWeight = new Int32Array(fine.neighbour.length);
  const slot = new Int32Array(count).fill(-1);
  for (let c = 0, edges = 0; c < count; c++) {
    const first = edges;
    for (let v = pairs[2 * c], last = pairs[2 * c + 1]; ; v = last) {
      weight[c] += fine.weight[v];
      for (let k = fine.start[v], end = fine.start[v + 1]; k < end; k++) {
        const u = image[fine.neighbour[k]];
        if (u === c) continue;
        if (slot[u] < first) neighbour[(slot[u] = edges++)] = u;
        edgeWeight[slot[u]] += fine.edgeWeight[k];
      }
      if (v === last) break;
    }
    start[c + 1] = edges;
  }
  return { start, weight, edgeWeight, neighbour: neighbour.subarray(0, start[count]) };
}
