import type { SparsePattern } from '../sparse/matrix.ts';
import { Heap } from './heap.ts';

/**
 * Dissection takes time in proportion to the graph's edges, and saves a share of the flops. Above
 * this many flops an edge, it pays for itself within a few dozen factorizations.
 */
const DISSECTION_FLOPS_PER_EDGE = 3000;
/**
 * A good order of a 2D mesh leaves fewer flops an edge than this times the root of its unknowns. On a
 * regular grid, minimum degree may break its ties so badly that it leaves twice as many.
 */
const PLANAR_FLOPS = 7;
/** Where even dissection leaves this many flops an edge, minimum degree does no better on a mesh. */
const HOPELESS_FLOPS_PER_EDGE = 6000;
/** A 2D mesh's widest breadth-first level, squared, is a smaller multiple of its unknowns than this. */
const SOLID_WIDTH = 75;

/** The shape of the Cholesky factor under an ordering. */
export interface Elimination {
  /** To its `EliminationTree` in the heap. */
  readonly pointer: number;
  readonly factorEntries: number;
  readonly flops: number;
}

/** Enough for the analysis of a mesh. Pages that are never touched cost nothing. */
export function usualHeapBytes({ rows, column }: SparsePattern): number {
  return 64 * column.length + 256 * rows + 2 ** 20;
}

/** Finds orders that keep the factor of a pattern sparse, by the kernels of assembly/analysis. */
export class Orderer {
  readonly heap: Heap;
  /** Pointers to the `Localized` pattern, and to its compressed `Graph`. */
  readonly local: number;
  readonly graph: number;
  private readonly compressed: number;
  private readonly rows: number;
  private readonly isSolid: boolean;

  /** Throws unless the pattern is symmetric, with a full diagonal. */
  constructor(pattern: SparsePattern, bytes = usualHeapBytes(pattern)) {
    const { rows, columns, rowStart, column } = pattern;
    if (rows !== columns) throw new RangeError(`the matrix is ${rows} by ${columns}, not square`);
    const heap = (this.heap = new Heap(bytes));
    this.local = heap.kernels.localize(heap.put(rowStart), heap.put(column));
    this.compressed = heap.kernels.compress(this.local);
    [this.graph] = heap.fields(this.compressed, 1);
    this.rows = rows;
    this.isSolid = heap.kernels.widestLevel(this.local) ** 2 > SOLID_WIDTH * rows;
  }

  /** Starts with the method that is likely to win, and tries the other only if that may pay. */
  best(): Elimination {
    const [, neighbour] = this.heap.fields(this.graph, 2);
    const edges = this.heap.length(neighbour) / 2;
    let dissected = this.isSolid ? this.nestedDissection() : undefined;
    if (dissected && dissected.flops > HOPELESS_FLOPS_PER_EDGE * edges) return dissected;
    const greedy = this.minimumDegree();
    const usual = Math.min(DISSECTION_FLOPS_PER_EDGE, PLANAR_FLOPS * Math.sqrt(this.rows));
    if (greedy.flops > usual * edges) dissected ??= this.nestedDissection();
    return dissected && dissected.flops < greedy.flops ? dissected : greedy;
  }

  minimumDegree(): Elimination {
    const [, , weight] = this.heap.fields(this.graph, 3);
    return this.eliminate(this.heap.kernels.minimumDegree(this.graph, this.heap.length(weight)));
  }

  nestedDissection(): Elimination {
    return this.eliminate(this.heap.kernels.nestedDissection(this.graph));
  }

  private eliminate(order: number): Elimination {
    const { kernels } = this.heap;
    const pointer = kernels.eliminationTree(this.local, kernels.expand(this.compressed, order));
    return {
      pointer,
      factorEntries: kernels.factorEntries(pointer),
      flops: kernels.factorFlops(pointer),
    };
  }
}
