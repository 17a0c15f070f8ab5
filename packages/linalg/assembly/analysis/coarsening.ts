import { Ints, ints, nones } from './arrays';
import { Graph } from './graph';
import { mark, release } from './runtime';

/** A graph whose edges may each stand for several of a finer one. */
@unmanaged
export class Level extends Graph {
  constructor(
    start: Ints,
    neighbour: Ints,
    weight: Ints,
    readonly edgeWeight: Ints,
  ) {
    super(start, neighbour, weight);
  }
}

/**
 * Contracts a matching of heavy edges. No vertex that it makes weighs more than `maxWeight`. `image`,
 * all −1 at first, receives the vertex that each finer one went into.
 */
export function coarsen(fine: Level, maxWeight: i32, image: Ints): Level {
  const start = fine.start;
  const neighbour = fine.neighbour;
  const edgeWeight = fine.edgeWeight;
  const weight = fine.weight;
  const pairs = ints(2 * fine.size);
  let count = 0;
  for (let v = 0, size = fine.size; v < size; v++) {
    if (image[v] >= 0) continue;
    const room = maxWeight - weight[v];
    let mate = v;
    let bestEdge: i64 = 0;
    let bestWeight: i64 = 1;
    for (let k = start[v], end = start[v + 1]; k < end; k++) {
      const u = neighbour[k];
      const edge = <i64>edgeWeight[k];
      const own = weight[u];
      // Preferring light mates keeps the coarse vertices alike in size.
      const isBetter =
        i32(image[u] < 0) & i32(own <= room) & i32(edge * bestWeight > bestEdge * own);
      mate = select(u, mate, isBetter);
      bestEdge = select(edge, bestEdge, isBetter);
      bestWeight = select(<i64>own, bestWeight, isBetter);
    }
    pairs[2 * count] = v;
    pairs[2 * count + 1] = mate;
    image[v] = count;
    image[mate] = count++;
  }
  return contract(fine, image, pairs, count);
}

/** `pairs` lists the two vertices that make each coarse one, or the same vertex twice. */
function contract(fine: Level, image: Ints, pairs: Ints, count: i32): Level {
  const fineNeighbour = fine.neighbour;
  const fineEdgeWeight = fine.edgeWeight;
  // The edge within a pair goes to a spare place, which saves a branch.
  const spare = fineNeighbour.length + 1;
  const start = ints(count + 1);
  const weight = ints(count);
  const neighbour = ints(spare + 1);
  const edgeWeight = ints(spare + 1);
  const marked = mark();
  const slot = nones(count);
  let edges = 0;
  for (let c = 0; c < count; c++) {
    const first = edges;
    start[c] = first;
    weight[c] = 0;
    slot[c] = spare;
    for (let v = pairs[2 * c], last = pairs[2 * c + 1]; ; v = last) {
      weight[c] += fine.weight[v];
      for (let k = fine.start[v], end = fine.start[v + 1]; k < end; k++) {
        const u = image[fineNeighbour[k]];
        const known = slot[u];
        const place = select(edges, known, known < first);
        edgeWeight[edges] = 0;
        edges += i32(known < first);
        slot[u] = place;
        neighbour[place] = u;
        edgeWeight[place] += fineEdgeWeight[k];
      }
      if (v === last) break;
    }
    slot[c] = -1;
  }
  start[count] = edges;
  neighbour.length = edges;
  release(marked);
  return new Level(start, neighbour, weight, edgeWeight);
}
