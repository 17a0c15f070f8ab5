import { list, nones, ones } from './arrays';
import { Level, coarsen } from './coarsening';
import { Graph, breadthFirst, totalWeight } from './graph';
import { mark, release } from './runtime';
import { Parts, SEPARATOR, refineSeparator } from './separator-refinement';

const COARSEST_SIZE = 100;
/** Coarsening stops when a step keeps more than this share of the vertices. */
const STALLED_SHARE = 0.9;
const SEEDS = 4;

/** A small set of vertices that cuts the graph into like parts, as each vertex's part. */
export function findSeparator(graph: Graph): Parts {
  const level = new Level(graph.start, graph.neighbour, graph.weight, ones(graph.neighbour.length));
  return separate(level, (2 * totalWeight(graph)) / COARSEST_SIZE);
}

/** Separates a coarser graph, and refines the result on this one. */
function separate(level: Level, maxWeight: i32): Parts {
  const size = level.size;
  if (size <= COARSEST_SIZE) return bestGrownSeparator(level);
  const part = list<u8>(size);
  const marked = mark();
  const image = nones(size);
  const coarse = coarsen(level, maxWeight, image);
  if (<f64>coarse.size > STALLED_SHARE * size) return bestGrownSeparator(level);
  const coarsePart = separate(coarse, maxWeight);
  for (let v = 0; v < size; v++) part[v] = coarsePart[image[v]];
  release(marked);
  refineSeparator(level, part);
  return part;
}

function bestGrownSeparator(graph: Graph): Parts {
  let best = growSeparator(graph, 0);
  let least = refineSeparator(graph, best);
  for (let trial = 1; trial < SEEDS; trial++) {
    const part = growSeparator(graph, (trial * graph.size) / SEEDS);
    const cost = refineSeparator(graph, part);
    if (cost >= least) continue;
    best = part;
    least = cost;
  }
  return best;
}

/** The rim of the half of the graph that is nearest to the seed. */
function growSeparator(graph: Graph, seed: i32): Parts {
  const neighbour = graph.neighbour;
  const part = list<u8>(graph.size);
  memory.fill(part.address(0), 1, graph.size);
  const sequence = breadthFirst(graph, seed);
  for (let i = 0, missing = totalWeight(graph); missing > 0; i++) {
    const v = sequence[i];
    part[v] = 0;
    missing -= 2 * graph.weight[v];
    for (let k = graph.start[v], end = graph.start[v + 1]; k < end; k++) {
      if (part[neighbour[k]] === 1) part[neighbour[k]] = <u8>SEPARATOR;
    }
  }
  return part;
}
