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

/**
 * The fronts `first` to `last`. A subtree passes update matrices from child to parent on a stack, on
 * one thread; a twig is a small one. A top front lies above them, and is a piece of its own.
 */
export interface Piece {
  readonly kind: 'subtree' | 'twig' | 'top';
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
  /** Where each front's update matrix lies in the stack of its subtree. */
  readonly updateStart: Float64Array;
}

export function cutIntoPieces(tree: FrontTree, { panelStart }: FrontLayout, grain: Grain): Pieces {
  const { pivotStart, size, parent } = tree;
  const count = size.length;
  const most = Math.min(grain.subtree, Math.max(SMALL_SUBTREE, panelStart[count] / SUBTREES));
  const lowest = new Int32Array(count).fill(count);
  const isTop = new Uint8Array(count);
  for (let f = 0; f < count; f++) {
    lowest[f] = Math.min(lowest[f], f);
    const update = updateLength(pivotStart[f + 1] - pivotStart[f], size[f]);
    if (Math.max(panelStart[f + 1] - panelStart[lowest[f]], update) > most) isTop[f] = 1;
    if (parent[f] < 0) continue;
    lowest[parent[f]] = Math.min(lowest[parent[f]], lowest[f]);
    isTop[parent[f]] |= isTop[f];
  }

  const pieces: Piece[] = [];
  const updateStart = new Float64Array(count);
  const add = (first: number, last: number): void => {
    const length = panelStart[last + 1] - panelStart[first];
    const kind = isTop[last] ? 'top' : length < LEAST_SHARE * most ? 'twig' : 'subtree';
    const stack = isTop[last] ? 0 : planStack(tree, first, last, updateStart);
    pieces.push({ kind, first, last, length, stack });
  };
  for (let f = 0, first = 0; f < count; f++) {
    if (!isTop[f] && parent[f] >= 0 && !isTop[parent[f]]) continue;
    // Small trees that stand alone, such as the rows of fixed unknowns, share a piece.
    const isAlone = parent[f] < 0 && f + 1 < count && !isTop[f] && !isTop[f + 1];
    if (isAlone && panelStart[f + 1] - panelStart[first] < LEAST_SHARE * most) continue;
    add(first, f);
    first = f + 1;
  }
  return { pieces, updateStart };
}
