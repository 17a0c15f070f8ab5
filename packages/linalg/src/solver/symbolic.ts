import { ARENA_LIMIT_BYTES, CapacityError } from '../arena.ts';
import { Orderer, usualHeapBytes } from '../ordering/orderer.ts';
import { invert } from '../ordering/permutation.ts';
import type { SparsePattern } from '../sparse/matrix.ts';

/** The fronts of a multifrontal factorization, in postorder. */
export interface FrontTree {
  /** The unknown eliminated at each step, and the step of each unknown. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** Front f takes the steps `pivotStart[f]` up to `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** The number of pivots of each front, and of its rows with them. */
  readonly pivots: Int32Array;
  readonly size: Int32Array;
  /** −1 for a root. */
  readonly parent: Int32Array;
}

/** The fronts' rows, and where their panels lie in a triangular factor, counted in doubles. */
export interface FrontLayout {
  /** Front f's rows, padded to whole strips, are at `rowStart[f]` up to `rowStart[f + 1]`. */
  readonly rowStart: Int32Array;
  /** Each row's elimination step, ascending. Padding has the number of unknowns. */
  readonly rows: Int32Array;
  /** Each border row's index in the parent front. Padding repeats the last. */
  readonly places: Int32Array;
  /** One more than there are fronts: the last is where the panels end. */
  readonly panelStart: Float64Array;
}

/** For each entry of the permuted lower triangle: its index in the factor and among the values. */
export interface EntryPlaces {
  readonly destination: Float64Array;
  readonly source: Int32Array;
  /** The index among the values of its mirror image. */
  readonly mirrorSource: Int32Array;
}

export interface SymbolicFactor {
  /** The entries of the Cholesky factor, without the zeros stored to make its blocks dense. */
  readonly factorEntries: number;
  /** The operations of a Cholesky factorization on those entries. LU takes twice as many. */
  readonly flops: number;
  readonly tree: FrontTree;
  readonly layout: FrontLayout;
}

/** Orders a pattern, and finds its fronts. One with more than `mostPivots` is cut into a chain. */
export function factorSymbolically(
  pattern: SparsePattern,
  mostPivots: number,
  heapBytes = usualHeapBytes(pattern),
): SymbolicFactor & { entries: EntryPlaces } {
  try {
    return findFronts(new Orderer(pattern, heapBytes), Math.min(mostPivots, pattern.rows));
  } catch (error) {
    if (!(error instanceof CapacityError) || heapBytes >= ARENA_LIMIT_BYTES) throw error;
    return factorSymbolically(pattern, mostPivots, 4 * heapBytes);
  }
}

function findFronts(
  orderer: Orderer,
  mostPivots: number,
): SymbolicFactor & { entries: EntryPlaces } {
  const { heap, local } = orderer;
  const { pointer, factorEntries, flops } = orderer.best();
  const tree = heap.kernels.buildFrontTree(pointer, mostPivots);
  const layout = heap.kernels.layOutFronts(local, tree);
  const [order, pivotStart, size, parent] = heap.fields(tree, 4).map((list) => heap.integers(list));
  const pivots = size.map((_, f) => pivotStart[f + 1] - pivotStart[f]);
  const [rowStart, rows, places, panelStart, destination, source, mirrorSource] = heap.fields(
    layout,
    7,
  );
  return {
    factorEntries,
    flops,
    tree: { order, position: invert(order), pivotStart, pivots, size, parent },
    layout: {
      rowStart: heap.integers(rowStart),
      rows: heap.integers(rows),
      places: heap.integers(places),
      panelStart: heap.doubles(panelStart),
    },
    entries: {
      destination: heap.doubles(destination),
      source: heap.integers(source),
      mirrorSource: heap.integers(mirrorSource),
    },
  };
}
