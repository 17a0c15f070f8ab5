import { type Level, coarsen } from './coarsening.ts';
import { type Graph, breadthFirst, totalWeight } from './graph.ts';
import { SEPARATOR, refineSeparator } from './separator-refinement.ts';

const COARSEST_SIZE = 100;
/** Coarsening stops when a step keeps more than this share of the vertices. */
const STALLED_SHARE = 0.9;
const SEEDS = 4;

/** A small set of vertices that cuts the graph into like parts, as each vertex's part. */
export function findSeparator(graph: Graph): Uint8Array {
  const edgeWeight = new Int32Array(graph.neighbour.length).fill(1);
  const { start, neighbour, weight } = graph;
  return separate(
    { start, weight, edgeWeight, neighbour },
    (2 * totalWeight(graph)) / COARSEST_SIZE,
  );
}

/** Separates a coarser graph, and refines the result on this one. */
function separate(level: Level, maxWeight: number): Uint8Array {
  const size = level.weight.length;
  if (size <= COARSEST_SIZE) return bestGrownSeparator(level);
  const { coarse, image } = coarsen(level, maxWeight);
  if (coarse.weight.length > STALLED_SHARE * size) return bestGrownSeparator(level);
  const coarsePart = separate(coarse, maxWeight);
  const part = new Uint8Array(size);
  for (let v = 0; v < size; v++) part[v] = coarsePart[image[v]];
  refineSeparator(level, part);
  return part;
}

function bestGrownSeparator(graph: Graph): Uint8Array {
  const trials = Array.from({ length: SEEDS }, (_, trial) => {
    const part = growSeparator(graph, Math.floor((trial * graph.weight.length) / SEEDS));
    return { part, cost: refineSeparator(graph, part) };
  });
  return trials.reduce((best, trial) => (trial.cost < best.cost ? trial : best)).part;
}

/** The rim of the half of the graph that is nearest to the seed. */
function growSeparator(graph: Graph, seed: number): Uint8Array {
  const { start, neighbour, weight } = graph;
  const part = new Uint8Array(weight.length).fill(1);
  const sequence = breadthFirst(graph, seed);
  for (let i = 0, missing = totalWeight(graph) / 2; missing > 0; i++) {
    const v = sequence[i];
    part[v] = 0;
    missing -= weight[v];
    for (let k = start[v]; k < start[v + 1]; k++) {
      if (part[neighbour[k]] === 1) part[neighbour[k]] = SEPARATOR;
    }
  }
  return part;
}
