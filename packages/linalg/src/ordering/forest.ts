/** The children of each node as linked lists, ended by −1. */
export interface ChildLists {
  readonly firstChild: Int32Array;
  readonly nextSibling: Int32Array;
}

/** Lists children in ascending order. A root's parent is −1. */
export function childLists(parent: Int32Array): ChildLists {
  const firstChild = new Int32Array(parent.length).fill(-1);
  const nextSibling = new Int32Array(parent.length).fill(-1);
  for (let node = parent.length - 1; node >= 0; node--) {
    if (parent[node] < 0) continue;
    nextSibling[node] = firstChild[parent[node]];
    firstChild[parent[node]] = node;
  }
  return { firstChild, nextSibling };
}

/** The forest of the nodes `first` up to `end` of a postorder, numbered from 0. */
export function parentsWithin(parent: Int32Array, first: number, end: number): Int32Array {
  return parent.subarray(first, end).map((node) => (node < 0 || node >= end ? -1 : node - first));
}
