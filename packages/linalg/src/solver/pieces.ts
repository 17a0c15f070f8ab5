import type { Grain } from './grain.ts';
import { updateLength } from './strips.ts';
import type { FrontLayout, FrontTree } from './symbolic.ts';
import { planStack } from './update-stack.ts';

/** A factor is cut into at least about this many subtrees, so that threads finish together. */
const SUBTREES = 32;
/** A subtree with no more doubles than this is not worth cutting. */
const SMALL_SUBTREE = 2 ** 17;
/** A subtree under this share of the largest allowed is not worth a thread in a solve. */
const LEAST_SHARE = 1 / 16;
/** A front whose panel and update matrix have no more doubles is not worth a piece of its own. */
const SMALL_FRONT = 2 ** 14;

/**
 * The fronts `first` to `last`. A subtree passes update matrices from child to parent on a stack, on
 * one thread; a twig is a small one. A top front lies above them, and is a piece of its own. Small
 * fronts up there, as along a thin mesh, form a stem with their twigs, which has a stack too.
 */
export interface Piece {
  readonly kind: 'subtree' | 'twig' | 'top' | 'stem';
  readonly first: number;
  readonly last: number;
  /** The doubles of its panels, and of its stack. */
  readonly length: number;
  readonly stack: number;
}

/** They do not depend on the number of threads, and so neither does any rounding. */
export interface Pieces {
  /** In the order of their fronts. */
  readonly pieces: readonly Piece[];
  /** Where each front's update matrix lies in the stack of its piece. */
  readonly updateStart: Float64Array;
}

export function cutIntoPieces(tree: FrontTree, { panelStart }: FrontLayout, grain: Grain): Pieces {
  const { pivots, size, parent } = tree;
  const count = size.length;
  const most = Math.min(grain.subtree, Math.max(SMALL_SUBTREE, panelStart[count] / SUBTREES));
  const lengthOf = (first: number, last: number): number =>
    panelStart[last + 1] - panelStart[first];
  const updateOf = (f: number): number => updateLength(pivots[f], size[f]);
  const lowest = new Int32Array(count).fill(count);
  const isTop = new Uint8Array(count);
  for (let f = 0; f < count; f++) {
    lowest[f] = Math.min(lowest[f], f);
    if (Math.max(lengthOf(lowest[f], f), updateOf(f)) > most) isTop[f] = 1;
    if (parent[f] < 0) continue;
    lowest[parent[f]] = Math.min(lowest[parent[f]], lowest[f]);
    isTop[parent[f]] |= isTop[f];
  }

  const ranges: Pick<Piece, 'kind' | 'first' | 'last'>[] = [];
  const growStem = (last: number): void => {
    let first = last;
    for (let below; (below = ranges.at(-1)); ranges.pop()) {
      if (below.kind !== 'twig' && below.kind !== 'stem') break;
      if (below.first < lowest[last] || lengthOf(below.first, last) > most) break;
      first = below.first;
    }
    ranges.push({ kind: 'stem', first, last });
  };
  for (let last = 0, first = 0; last < count; last++) {
    if (!isTop[last]) {
      if (parent[last] >= 0 && !isTop[parent[last]]) continue;
      const isSmall = lengthOf(first, last) < LEAST_SHARE * most;
      // Small trees that stand alone, such as the rows of fixed unknowns, share a piece.
      if (isSmall && parent[last] < 0 && last + 1 < count && !isTop[last + 1]) continue;
      ranges.push({ kind: isSmall ? 'twig' : 'subtree', first, last });
    } else if (lengthOf(last, last) + updateOf(last) <= Math.min(most, SMALL_FRONT)) growStem(last);
    else ranges.push({ kind: 'top', first, last });
    first = last + 1;
  }

  const updateStart = new Float64Array(count);
  const pieces = ranges.map(({ kind, first, last }) => {
    const stack = kind === 'top' ? 0 : planStack(tree, first, last, updateStart);
    return { kind, first, last, length: lengthOf(first, last), stack };
  });
  return { pieces, updateStart };
}
