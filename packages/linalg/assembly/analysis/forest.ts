import { Ints, List, ints, nones } from './arrays';

/** The children of each node as linked lists, ended by −1. A root's parent is −1. */
@unmanaged
export class Forest {
  readonly firstChild: Ints;
  readonly nextSibling: Ints;

  /** Lists children in ascending order. */
  constructor(private readonly parent: Ints) {
    const firstChild = nones(parent.length);
    const nextSibling = nones(parent.length);
    for (let node = parent.length - 1; node >= 0; node--) {
      if (parent[node] < 0) continue;
      nextSibling[node] = firstChild[parent[node]];
      firstChild[parent[node]] = node;
    }
    this.firstChild = firstChild;
    this.nextSibling = nextSibling;
  }

  /** The nodes with each subtree consecutive and its root last, siblings in the order of their list. */
  postorder(): Ints {
    const parent = this.parent;
    const firstChild = this.firstChild;
    const nextSibling = this.nextSibling;
    const sequence = ints(parent.length);
    let count = 0;
    for (let root = 0; root < parent.length; root++) {
      if (parent[root] >= 0) continue;
      for (let node = root; node >= 0; node = nextSibling[node]) {
        while (firstChild[node] >= 0) node = firstChild[node];
        sequence[count++] = node;
        while (node !== root && nextSibling[node] < 0) {
          node = parent[node];
          sequence[count++] = node;
        }
      }
    }
    return sequence;
  }

  /** Puts a node's children in descending order of their keys, stably. */
  sortChildren<Key>(node: i32, key: List<Key>): void {
    this.firstChild[node] = mergeSort<Key>(this.firstChild[node], this.nextSibling, key);
  }
}

function mergeSort<Key>(head: i32, next: Ints, key: List<Key>): i32 {
  if (head < 0 || next[head] < 0) return head;
  let middle = head;
  for (let ahead = next[head]; ahead >= 0 && next[ahead] >= 0; ahead = next[next[ahead]]) {
    middle = next[middle];
  }
  let late = mergeSort<Key>(next[middle], next, key);
  next[middle] = -1;
  let early = mergeSort<Key>(head, next, key);
  for (let tail = -1; early >= 0 || late >= 0;) {
    const taken = late < 0 || (early >= 0 && key[early] >= key[late]) ? early : late;
    if (taken === early) early = next[early];
    else late = next[late];
    if (tail < 0) head = taken;
    else next[tail] = taken;
    tail = taken;
  }
  return head;
}
