import type { EliminationTree } from '../ordering/elimination-tree.ts';
import { childLists, postorder } from '../ordering/forest.ts';
import { compose, identity, invert } from '../ordering/permutation.ts';
import { paddedRows, updateLength } from './strips.ts';

/** A merged front may store this many zeros, and this share of its panel besides. */
const FREE_ZEROS = 32;
const ZERO_SHARE = 0.06;

/** The fronts of a multifrontal factorization, in postorder. */
export interface FrontTree {
  /** The unknown eliminated at each step, and the step of each unknown. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** Front f takes the steps `pivotStart[f]` up to `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** The number of rows of each front, pivots included. */
  readonly size: Int32Array;
  /** −1 for a root. */
  readonly parent: Int32Array;
}

/** Groups of columns, numbered so that a parent follows its children. */
interface Supernodes {
  readonly ofColumn: Int32Array;
  readonly pivots: Int32Array;
  /** The number of rows below the pivots. */
  readonly border: Int32Array;
  readonly parent: Int32Array;
}

/** A front with more than `mostPivots` is cut into a chain. */
export function buildFrontTree(elimination: EliminationTree, mostPivots: number): FrontTree {
  const columns = {
    ofColumn: identity(elimination.order.length),
    pivots: new Int32Array(elimination.order.length).fill(1),
    border: elimination.columnCount.map((count) => count - 1),
    parent: elimination.parent,
  };
  const exact = merge(columns, chainedColumns(columns));
  const fronts = merge(exact, relaxedMerges(exact));
  const sequence = leastStackSequence(fronts);
  const rank = invert(sequence);
  const pivotStart = new Int32Array(sequence.length + 1);
  sequence.forEach((s, f) => (pivotStart[f + 1] = pivotStart[f] + fronts.pivots[s]));
  const next = pivotStart.slice();
  const order = new Int32Array(elimination.order.length);
  for (let j = 0; j < order.length; j++) {
    order[next[rank[fronts.ofColumn[j]]]++] = elimination.order[j];
  }
  const whole = {
    pivotStart,
    size: sequence.map((s) => fronts.pivots[s] + fronts.border[s]),
    parent: compose(rank, compose(fronts.parent, sequence)),
  };
  return { order, position: invert(order), ...cutWideFronts(whole, mostPivots) };
}

type Shape = Pick<FrontTree, 'pivotStart' | 'size' | 'parent'>;

function cutWideFronts(whole: Shape, mostPivots: number): Shape {
  const count = whole.size.length;
  const lowest = new Int32Array(count + 1);
  for (let f = 0; f < count; f++)
    lowest[f + 1] =
      lowest[f] + 1 + Math.floor((whole.pivotStart[f + 1] - whole.pivotStart[f] - 1) / mostPivots);
  if (lowest[count] === count) return whole;
  const pivotStart = new Int32Array(lowest[count] + 1);
  const size = new Int32Array(lowest[count]);
  const parent = new Int32Array(lowest[count]);
  for (let f = 0; f < count; f++) {
    const [first, end] = [whole.pivotStart[f], whole.pivotStart[f + 1]];
    const width = paddedRows(Math.ceil((end - first) / (lowest[f + 1] - lowest[f])));
    for (let link = lowest[f]; link < lowest[f + 1]; link++) {
      size[link] = whole.size[f] - (pivotStart[link] - first);
      pivotStart[link + 1] = Math.min(pivotStart[link] + width, end);
      parent[link] = link + 1;
    }
    parent[lowest[f + 1] - 1] = whole.parent[f] < 0 ? -1 : lowest[whole.parent[f]];
  }
  return { pivotStart, size, parent };
}

/** Marks for each column at most one child that has the same rows. */
function chainedColumns({ border, parent }: Supernodes): Uint8Array {
  const joinsParent = new Uint8Array(parent.length);
  const taken = new Uint8Array(parent.length);
  for (let j = 0; j < parent.length; j++) {
    const p = parent[j];
    if (p >= 0 && !taken[p] && border[j] === border[p] + 1) joinsParent[j] = taken[p] = 1;
  }
  return joinsParent;
}

/** Marks the supernodes that can join their parent at the price of few stored zeros. */
function relaxedMerges(supernodes: Supernodes): Uint8Array {
  const { border, parent } = supernodes;
  const pivots = supernodes.pivots.slice();
  const zeros = new Float64Array(parent.length);
  const joinsParent = new Uint8Array(parent.length);
  const { firstChild, nextSibling } = childLists(parent);
  for (let p = 0; p < parent.length; p++) {
    if (firstChild[p] < 0) continue;
    const children: number[] = [];
    for (let c = firstChild[p]; c >= 0; c = nextSibling[c]) children.push(c);
    for (const c of children.sort((a, b) => border[b] - border[a])) {
      const width = pivots[p] + pivots[c];
      const stored = zeros[p] + zeros[c] + pivots[c] * (pivots[p] + border[p] - border[c]);
      if (stored > FREE_ZEROS + ZERO_SHARE * width * (width / 2 + border[p])) continue;
      joinsParent[c] = 1;
      pivots[p] = width;
      zeros[p] = stored;
    }
  }
  return joinsParent;
}

function merge(parts: Supernodes, joinsParent: Uint8Array): Supernodes {
  const count = joinsParent.length - joinsParent.reduce((sum, joins) => sum + joins, 0);
  const group = new Int32Array(joinsParent.length);
  const pivots = new Int32Array(count);
  const border = new Int32Array(count);
  const parent = new Int32Array(count);
  for (let s = group.length - 1, next = count; s >= 0; s--) {
    const above = parts.parent[s] < 0 ? -1 : group[parts.parent[s]];
    if (joinsParent[s]) {
      group[s] = above;
    } else {
      group[s] = --next;
      border[next] = parts.border[s];
      parent[next] = above;
    }
    pivots[group[s]] += parts.pivots[s];
  }
  return { ofColumn: compose(group, parts.ofColumn), pivots, border, parent };
}

/** The postorder that visits first the child whose peak most exceeds what it leaves on the stack. */
function leastStackSequence({ pivots, border, parent }: Supernodes): Int32Array {
  const lists = childLists(parent);
  const { firstChild, nextSibling } = lists;
  const left = new Float64Array(parent.length);
  const peak = new Float64Array(parent.length);
  for (let p = 0; p < parent.length; p++) {
    const children: number[] = [];
    for (let c = firstChild[p]; c >= 0; c = nextSibling[c]) children.push(c);
    children.sort((a, b) => peak[b] - left[b] - (peak[a] - left[a]));
    firstChild[p] = children.at(0) ?? -1;
    let held = 0;
    children.forEach((c, place) => {
      nextSibling[c] = children.at(place + 1) ?? -1;
      peak[p] = Math.max(peak[p], held + peak[c]);
      held += left[c];
    });
    left[p] = updateLength(pivots[p], pivots[p] + border[p]);
    peak[p] = Math.max(peak[p], held + left[p]);
  }
  return postorder(parent, lists);
}
