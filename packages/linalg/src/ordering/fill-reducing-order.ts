import type { SparseMatrix } from '../sparse/matrix.ts';
import { compress } from './compression.ts';
import { type EliminationTree, eliminationTree } from './elimination-tree.ts';
import { minimumDegree } from './minimum-degree.ts';

/** An order that keeps the factor of a symmetric pattern sparse, with that factor's shape. */
export function fillReducingOrder(pattern: SparseMatrix): EliminationTree {
  const { graph, expand } = compress(pattern);
  return eliminationTree(pattern, expand(minimumDegree(graph)));
}
