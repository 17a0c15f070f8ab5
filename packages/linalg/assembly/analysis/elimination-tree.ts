import { Ints, identity, ints, invert, nones, zeros } from './arrays';
import { Forest } from './forest';
import { Localized } from './localized';
import { mark, release } from './runtime';

/** The shape of the Cholesky factor under an ordering. Columns are numbered in postorder. */
@unmanaged
export class EliminationTree {
  constructor(
    /** The unknown that each column eliminates. */
    readonly order: Ints,
    /** The first row below the diagonal in each column, or −1. */
    readonly parent: Ints,
    /** The entries in each column, the diagonal included. */
    readonly columnCount: Ints,
  ) {}
}

/** Takes time nearly linear in the pattern's entries, however many the factor has. */
export function eliminationTree(pattern: Localized, given: Ints): EliminationTree {
  const size = given.length;
  const tree = new EliminationTree(ints(size), ints(size), zeros<i32>(size));
  const marked = mark();
  const givenParent = parents(pattern, given);
  const sequence = new Forest(givenParent).postorder();
  const rank = invert(sequence);
  for (let j = 0; j < size; j++) {
    const above = givenParent[sequence[j]];
    tree.order[j] = given[sequence[j]];
    tree.parent[j] = above < 0 ? -1 : rank[above];
  }
  release(marked);
  countColumns(pattern, tree);
  release(marked);
  return tree;
}

export function factorEntries(tree: EliminationTree): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < tree.order.length; j++) sum += tree.columnCount[j];
  return sum;
}

export function factorFlops(tree: EliminationTree): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < tree.order.length; j++) sum += <f64>tree.columnCount[j] * tree.columnCount[j];
  return sum;
}

/** The representative of a node's set, halving the path to it. */
function find(link: Ints, node: i32): i32 {
  while (link[node] !== node) {
    const above = link[link[node]];
    link[node] = above;
    node = above;
  }
  return node;
}

/** Each row adopts the trees that hold its earlier columns. */
function parents(pattern: Localized, order: Ints): Ints {
  const rowStart = pattern.rowStart;
  const column = pattern.column;
  const position = invert(order);
  const parent = nones(order.length);
  const link = identity(order.length);
  for (let i = 0; i < order.length; i++) {
    for (let k = rowStart[order[i]], end = rowStart[order[i] + 1]; k < end; k++) {
      const j = position[column[k]];
      if (j >= i) continue;
      const root = find(link, j);
      if (root === i) continue;
      parent[root] = i;
      link[root] = i;
    }
  }
  return parent;
}

/**
 * Row i of the factor is the union of the paths from its entries up to i. With +1 at each entry, −1
 * where consecutive paths meet and −1 above i, the sum over j's subtree is 1 just if row i holds j.
 */
function countColumns(pattern: Localized, tree: EliminationTree): void {
  const rowStart = pattern.rowStart;
  const column = pattern.column;
  const order = tree.order;
  const count = tree.columnCount;
  const position = invert(order);
  const previousEntry = nones(order.length);
  const link = identity(order.length);
  for (let j = 0; j < order.length; j++) {
    for (let k = rowStart[order[j]], end = rowStart[order[j] + 1]; k < end; k++) {
      const i = position[column[k]];
      if (i < j) continue;
      count[j] += 1;
      if (previousEntry[i] >= 0) {
        const meeting = find(link, previousEntry[i]);
        count[meeting] -= 1;
      }
      previousEntry[i] = j;
    }
    const above = tree.parent[j];
    if (above < 0) continue;
    count[above] += count[j] - 1;
    link[j] = above;
  }
}
