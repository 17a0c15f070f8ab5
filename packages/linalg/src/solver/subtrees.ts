import type { Analysis } from './analysis.ts';
import { planStack } from './front-layout.ts';
import type { FrontTree } from './front-tree.ts';

/** Each thread gets at least this many subtrees, so that all finish at about the same time. */
const SUBTREES_A_THREAD = 4;
/** A subtree with less than this share of the most work is not worth a stack of its own. */
const LEAST_SHARE = 1 / 16;
/** Assembling an entry of a front takes about as long as this many multiplications. */
const ASSEMBLY_COST = 8;

/** Subtrees that threads can factorize side by side, and the larger side that this takes. */
export interface Subtrees {
  /** The fronts `first` to `last`, with the most work first. */
  readonly ranges: readonly { readonly first: number; readonly last: number }[];
  readonly updateStart: Float64Array;
  readonly sideLength: number;
}

/** About the multiplications that a front takes. */
export function frontWork({ pivotStart, size }: FrontTree, front: number): number {
  const pivots = pivotStart[front + 1] - pivotStart[front];
  const border = size[front] - pivots;
  return (size[front] ** 3 - border ** 3) / 6 + (ASSEMBLY_COST * size[front] ** 2) / 2;
}

/** Each subtree gets a stack of its own, after the one that the other fronts keep. */
export function chooseSubtrees({ tree, layout }: Analysis, threads: number): Subtrees {
  const { pivotStart, size, parent } = tree;
  let { updateStart, sideLength } = layout;
  if (threads === 1) {
    const whole = { first: 0, last: size.length - 1 };
    return { ranges: size.length > 0 ? [whole] : [], updateStart, sideLength };
  }

  const work = new Float64Array(size.length);
  const fronts = new Int32Array(size.length).fill(1);
  let total = 0;
  parent.forEach((above, f) => {
    work[f] += frontWork(tree, f);
    if (above < 0) return void (total += work[f]);
    work[above] += work[f];
    fronts[above] += fronts[f];
  });
  const most = total / (SUBTREES_A_THREAD * threads);
  const fits = (f: number): boolean => f >= 0 && work[f] <= most;
  const ranges = [...parent.keys()]
    .filter((f) => fits(f) && !fits(parent[f]) && work[f] >= LEAST_SHARE * most)
    .sort((a, b) => work[b] - work[a])
    .map((last) => ({ first: last + 1 - fronts[last], last }));

  updateStart = updateStart.slice();
  for (const { first, last } of ranges) {
    const subtree = {
      pivotStart: pivotStart.subarray(first),
      size: size.subarray(first, last + 1),
      parent: parent.slice(first, last + 1).map((f, k) => (first + k === last ? -1 : f - first)),
    };
    const own = planStack(subtree, sideLength);
    updateStart.set(own.updateStart, first);
    sideLength = own.sideLength;
  }
  return { ranges, updateStart, sideLength };
}
