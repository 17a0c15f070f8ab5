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

/** The nodes with each subtree consecutive and its root last, siblings in the order of `lists`. */
export function postorder(parent: Int32Array, lists = childLists(parent)): Int32Array {
  const { firstChild, nextSibling } = lists;
  const sequence = new Int32Array(parent.length);
  let count = 0;
  for (let root = 0; root < parent.length; root++) {
    if (parent[root] >= 0) continue;
    for (let node = root; node >= 0; node = nextSibling[node]) {
      while (firstChild[node] >= 0) node = firstChild[node];
      sequence[count++] = node;
      while (node !== root && nextSibling[node] < 0) sequence[count++] = node = parent[node];
    }
  }
  return sequence;
}
