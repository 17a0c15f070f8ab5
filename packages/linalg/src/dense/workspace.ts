import { Arena } from '../arena.ts';
import { roundUp, type DenseKernels } from './kernels.ts';
import { Lanes, type LaneRoom, type TermPointers } from './lanes.ts';
import { type PackedColumns } from './packed-columns.ts';

/** Rows are stored and multiplied so many at a time. */
export const TILE = 8;

/** Matrices A_q, where column j · terms + q of `columns` is column j of A_q. */
export interface TermMatrices {
  readonly columns: PackedColumns;
  readonly terms: number;
  /** How many vectors' images are kept at a time. */
  readonly slots: number;
  /** Whether their sum will be factorised. Then they are square. */
  readonly solved?: boolean;
}

/** Small matrices in SIMD memory, with one vector that products read and one that they write. */
export class Workspace {
  readonly weights: Float64Array;
  readonly result: Float64Array;
  /** The most that it takes beside its copy of the matrices: their sums, images, factors and lanes. */
  readonly scratchBytes: number;
  private readonly blocks = new Map<TermMatrices, TermBlock>();
  private readonly arena: Arena<DenseKernels>;
  private readonly room?: LaneRoom;
  private ownLanes?: Lanes;

  /** The room for `lanes` costs no memory until they are used. */
  constructor(matrices: readonly TermMatrices[], lanes?: Omit<LaneRoom, 'rows'>) {
    const layouts = matrices.map(layOut);
    const width = Math.max(...layouts.map(({ tiles }, k) => tiles.length + matrices[k].terms));
    const rows = Math.max(...layouts.map((layout) => layout.rows));
    this.room = lanes && { ...lanes, rows };
    const own = [width, rows, ...(this.room ? Lanes.lengths(this.room) : [])];
    const doubles = [...own, ...layouts.map((layout) => layout.doubles)].reduce((a, b) => a + b);
    this.scratchBytes =
      8 * matrices.reduce((left, own) => left - own.columns.values.length, doubles);
    const allocations = 6 * matrices.length + own.length;
    const arena = (this.arena = new Arena<DenseKernels>(8 * doubles, { allocations }));
    this.weights = arena.doubles(width);
    this.result = arena.doubles(rows);
    matrices.forEach((own, k) => this.blocks.set(own, new TermBlock(own, layouts[k], arena, this)));
  }

  block(matrices: TermMatrices): TermBlock {
    const block = this.blocks.get(matrices);
    if (block === undefined) throw new Error('the matrices are not in this workspace');
    return block;
  }

  lanes(): Lanes {
    if (this.room === undefined) throw new Error('the workspace has no room for lanes');
    return (this.ownLanes ??= new Lanes(this.arena, this.room));
  }

  clearResult(rows: number): void {
    const { result } = this;
    for (let i = 0; i < rows; i++) result[i] = 0;
  }
}

interface Layout {
  /** In each column, and before each. */
  readonly tiles: Int32Array;
  readonly starts: Int32Array;
  readonly rows: number;
  readonly doubles: number;
}

function layOut({ columns: { heights }, terms, slots, solved }: TermMatrices): Layout {
  const tiles = new Int32Array(terms && heights.length / terms);
  const starts = new Int32Array(tiles.length + 1);
  let most = 0;
  for (let j = 0; j < tiles.length; j++) {
    for (let q = 0; q < terms; q++) most = Math.max(most, Math.ceil(heights[j * terms + q] / TILE));
    starts[j + 1] = starts[j] + (tiles[j] = most);
  }
  const [rows, area] = [TILE * most, TILE * starts[tiles.length]];
  const factors = solved ? rows * (rows + 1) : 0;
  return {
    tiles,
    starts,
    rows,
    doubles: area * (terms + 1) + slots * rows * terms + tiles.length + factors,
  };
}

function fillTiles(
  tiles: Float64Array,
  { heights, values }: PackedColumns,
  terms: number,
  starts: Int32Array,
): void {
  for (let k = 0, from = 0; k < heights.length; k++) {
    const end = from + heights[k];
    let to = TILE * (starts[Math.floor(k / terms)] * terms + (k % terms));
    for (; from < end; to += TILE * (terms - 1)) {
      for (const stop = Math.min(from + TILE, end); from < stop;) tiles[to++] = values[from++];
    }
  }
}

function areSymmetric(values: Float64Array, size: number, terms: number): boolean {
  for (let j = 0; j < size; j++) {
    for (let q = 0; q < terms; q++) {
      for (let i = 0; i < j; i++)
        if (values[(j * terms + q) * size + i] !== values[(i * terms + q) * size + j]) return false;
    }
  }
  return true;
}

/**
 * Products with some matrices' leading `size` columns. They read the workspace's weights, and add to
 * its result down to `height(size)`.
 */
export class TermBlock implements TermPointers {
  readonly terms: number;
  readonly tilesInAll: number;
  readonly symmetric: boolean;
  private readonly kernels: DenseKernels;
  private readonly starts: Int32Array;
  private readonly rows: number;
  private readonly images: Float64Array;
  // Pointers.
  readonly values: number;
  readonly tiles: number;
  private readonly weights: number;
  private readonly result: number;
  private readonly sum: number;
  private readonly factors: number;
  private readonly pivots: number;
  private readonly firstImage: number;

  constructor(
    { columns, terms, slots, solved }: TermMatrices,
    { tiles, starts, rows }: Layout,
    arena: Arena<DenseKernels>,
    workspace: Workspace,
  ) {
    const area = TILE * starts[tiles.length];
    const values = arena.doubles(area * terms);
    fillTiles(values, columns, terms, starts);
    const counts = arena.integers(tiles.length);
    counts.set(tiles);
    [this.kernels, this.terms, this.starts, this.rows] = [arena.kernels, terms, starts, rows];
    this.tilesInAll = rows / TILE;
    this.symmetric = solved === true && areSymmetric(columns.values, tiles.length, terms);
    this.images = arena.doubles(slots * rows * terms);
    this.firstImage = this.images.byteOffset;
    this.weights = workspace.weights.byteOffset;
    this.result = workspace.result.byteOffset;
    this.values = values.byteOffset;
    this.tiles = counts.byteOffset;
    this.sum = arena.doubles(area).byteOffset;
    this.factors = arena.doubles(solved ? rows * rows : 0).byteOffset;
    this.pivots = arena.integers(solved ? rows : 0).byteOffset;
  }

  height(size: number): number {
    return size === 0 || this.terms === 0 ? 0 : TILE * (this.starts[size] - this.starts[size - 1]);
  }

  /** S ← Σ_q weights_q A_q. Of a solved sum, only the leading block. */
  assemble(size: number): void {
    const { kernels, values, terms, weights, sum } = this;
    if (this.symmetric)
      kernels.combineSymmetric(values, this.tilesInAll, terms, size, weights, sum);
    else kernels.combineTiles(values, this.starts[size], terms, weights, sum, 0);
  }

  /**
   * result += Σ_q weights_q A_q x in one pass, where x follows the terms' weights. It does only the
   * rows `from` up to `to`, in whole tiles, and those rows of the sum go to S if they are to be `kept`.
   */
  addCombined(size: number, from: number, to: number, kept: boolean): void {
    const { terms, weights } = this;
    this.kernels.addCombinedColumns(
      this.values,
      this.tiles,
      terms,
      size,
      from / TILE,
      to / TILE,
      weights,
      weights + 8 * terms,
      this.result,
      kept ? this.sum : 0,
    );
  }

  /** result += S weights. */
  addAssembled(size: number): void {
    this.kernels.addTiledColumns(this.sum, this.tiles, 1, size, this.weights, this.result);
  }

  /** Keeps every A_q weights in a slot. */
  findImages(slot: number, size: number): void {
    const { terms } = this;
    const first = slot * this.rows * terms;
    this.images.fill(0, first, first + this.height(size) * terms);
    const images = this.firstImage + 8 * first;
    this.kernels.addTiledColumns(this.values, this.tiles, terms, size, this.weights, images);
  }

  /** A view of a slot: its first tile under each A_q, then its second, and so on. */
  imagesIn(slot: number): Float64Array {
    const length = this.rows * this.terms;
    return this.images.subarray(slot * length, (slot + 1) * length);
  }

  /** result += Σ_q weights_q (the slot's image under A_q). */
  addImages(slot: number, size: number): void {
    const images = this.firstImage + 8 * slot * this.rows * this.terms;
    const tiles = this.height(size) / TILE;
    this.kernels.combineTiles(images, tiles, this.terms, this.weights, this.result, 1);
  }

  /** Factorises S's leading block. False if it is singular, or was to be `definite` and is not. */
  factor(size: number, definite: boolean): boolean {
    const { kernels, factors, pivots } = this;
    kernels.copyColumns(this.sum, 8 * this.rows, size, 8 * roundUp(size, 4), factors);
    return (
      (definite ? kernels.factorSymmetric : kernels.factorGeneral)(factors, size, pivots) !== 0
    );
  }

  /** result ← S⁻¹ result. */
  solve(size: number): void {
    this.kernels.solveFactored(this.factors, size, this.pivots, this.result);
  }
}
