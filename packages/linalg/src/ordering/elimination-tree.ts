import type { SparsePattern } from '../sparse/matrix.ts';
import { postorder } from './forest.ts';
import { compose, identity, invert } from './permutation.ts';

/** The shape of the Cholesky factor under an ordering. Columns are numbered in postorder. */
export interface EliminationTree {
  /** The unknown that each column eliminates. */
  readonly order: Int32Array;
  /** The first row below the diagonal in each column, or −1. */
  readonly parent: Int32Array;
  /** The entries in each column, the diagonal included. */
  readonly columnCount: Int32Array;
  readonly factorEntries: number;
  readonly flops: number;
}

/** Takes time nearly linear in the pattern's entries, however many the factor has. */
export function eliminationTree(pattern: SparsePattern, given: Int32Array): EliminationTree {
  const givenParent = parents(pattern, given);
  const sequence = postorder(givenParent);
  const order = compose(given, sequence);
  const parent = compose(invert(sequence), compose(givenParent, sequence));
  const columnCount = countColumns(pattern, order, parent);
  return {
    order,
    parent,
    columnCount,
    factorEntries: columnCount.reduce((sum, count) => sum + count, 0),
    flops: columnCount.reduce((sum, count) => sum + count * count, 0),
  };
}

/** The representative of a node's set, halving the path to it. */
function find(link: Int32Array, node: number): number {
  while (link[node] !== node) node = link[node] = link[link[node]];
  return node;
}

/** Each row adopts the trees that hold its earlier columns. */
function parents({ rowStart, column }: SparsePattern, order: Int32Array): Int32Array {
  const position = invert(order);
  const parent = new Int32Array(order.length).fill(-1);
  const link = identity(order.length);
  for (let i = 0; i < order.length; i++) {
    for (let k = rowStart[order[i]], end = rowStart[order[i] + 1]; k < end; k++) {
      const j = position[column[k]];
      if (j >= i) continue;
      const root = find(link, j);
      if (root !== i) parent[root] = link[root] = i;
    }
  }
  return parent;
}

/**
 * Row i of the factor is the union of the paths from its entries up to i. With +1 at each entry, −1
 * where consecutive paths meet and −1 above i, the sum over j's subtree is 1 just if row i holds j.
 */
function countColumns(pattern: SparsePattern, order: Int32Array, parent: Int32Array): Int32Array {
  const { rowStart, column } = pattern;
  const position = invert(order);
  const count = new Int32Array(order.length);
  const previousEntry = new Int32Array(order.length).fill(-1);
  const link = identity(order.length);
  for (let j = 0; j < order.length; j++) {
    for (let k = rowStart[order[j]], end = rowStart[order[j] + 1]; k < end; k++) {
      const i = position[column[k]];
      if (i < j) continue;
      count[j]++;
      if (previousEntry[i] >= 0) count[find(link, previousEntry[i])]--;
      previousEntry[i] = j;
    }
    if (parent[j] < 0) continue;
    count[parent[j]] += count[j] - 1;
    link[j] = parent[j];
  }
  return count;
}
