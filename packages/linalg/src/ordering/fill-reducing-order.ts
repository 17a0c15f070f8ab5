import type { SparsePattern } from '../sparse/matrix.ts';
import { compress } from './compression.ts';
import { type EliminationTree, eliminationTree } from './elimination-tree.ts';
import { minimumDegree } from './minimum-degree.ts';
import { nestedDissection } from './nested-dissection.ts';

/**
 * Dissection takes time in proportion to the graph's edges, and saves a share of the flops. Above
 * this many flops an edge, it pays for itself within a few dozen factorizations.
 */
const DISSECTION_FLOPS_PER_EDGE = 3000;

/** An order that keeps the factor of a symmetric pattern sparse, with that factor's shape. */
export function fillReducingOrder(pattern: SparsePattern): EliminationTree {
  const { graph, expand } = compress(pattern);
  const greedy = eliminationTree(pattern, expand(minimumDegree(graph)));
  if (greedy.flops <= (DISSECTION_FLOPS_PER_EDGE * graph.neighbour.length) / 2) return greedy;
  const dissected = eliminationTree(pattern, expand(nestedDissection(graph)));
  return dissected.flops < greedy.flops ? dissected : greedy;
}
