import type { Crew } from '../threads/crew.ts';
import type { LdlSegmentPlan, Room } from './ldl-plan.ts';
import { type Delayed, LdlRows } from './ldl-rows.ts';
import type { Piece } from './pieces.ts';
import type { Plan } from './plan.ts';
import { describeFronts } from './segment-records.ts';
import { Segment } from './segment.ts';
import { paddedRows, panelIndex, panelLength, triangleLength, updateLength } from './strips.ts';
import { Sweeper } from './sweeper.ts';
import type { UpdateStack } from './update-stack.ts';

/** The waiting panels move by this share of all more than is needed, so that they move seldom. */
const SPARE_SHIFT = 1 / 32;
const NOTHING: readonly Delayed[] = [];

/** One factorization, as it passes from segment to segment. */
export interface Elimination {
  readonly values: Float64Array;
  readonly scale: Float64Array;
  readonly stack: UpdateStack;
  /** By the front that is to inherit them. */
  readonly delayed: Map<number, Delayed[]>;
  /** The pivots taken so far. */
  steps: number;
}

/** Why a factorization ends early: the matrix is singular, or that region is too small. */
export type Obstacle = 'singular' | keyof Room;

/**
 * A segment of an LDLᵀ factor. Delayed pivots enlarge a front, so its panel is laid out when it is
 * reached, behind the last one. Until then, update matrices are added to a panel of the planned shape,
 * which waits further on in the same memory.
 */
export class LdlSegment extends Segment {
  readonly sweeper: Sweeper;
  readonly rows: LdlRows;
  /** For all steps up to the segment's last. See assembly/frontal/ldl-pivots.ts. */
  readonly inverses: Float64Array;
  protected readonly pointers: Int32Array;
  private readonly side: Float64Array;
  /** Places in the side: the workspace, the end of the finished panels, and the newest update matrix. */
  private readonly work: number;
  private end = 0;
  private update = 0;

  /** `assembler` is as for `FrontRecords`. */
  constructor(
    private readonly analysis: Plan,
    plan: LdlSegmentPlan,
    assembler: Int32Array,
    crew?: Crew,
  ) {
    super(plan, 1, crew);
    const { arena } = this;
    this.side = this.sides[0];
    this.work = this.side.length - plan.work;
    this.pointers = describeFronts(arena, analysis, plan, new Int32Array(plan.copies), () => 0);
    this.rows = new LdlRows(arena, analysis, plan, assembler);
    this.inverses = arena.doubles(2 * analysis.size);
    const fronts = this.rows.records.pointers.subarray(plan.firstFront, plan.endFront);
    this.sweeper = new Sweeper(arena, {
      firstStep: 0,
      steps: analysis.size,
      originals: arena.integers(0),
      sides: [this.side.byteOffset],
      swaps: 0,
      branches: [],
      runs: fronts.length > 0 ? [{ first: fronts[0], last: fronts[fronts.length - 1] }] : [],
    });
  }

  clear(): void {
    this.end = 0;
    for (const { first, last } of this.plan.pieces.filter(isWaiting))
      this.side.fill(0, this.waitingAt(first), this.waitingAt(last + 1));
  }

  /** Factorizes a piece's fronts, and hands on the columns that the last one delays. */
  factorPiece(piece: Piece, elimination: Elimination): Obstacle | undefined {
    const { rows, work, plan } = this;
    const { records } = rows;
    const { kernels } = this.arena;
    const { tree } = this.analysis;
    const { stack, delayed } = elimination;
    const side = this.side.byteOffset;
    const waits = isWaiting(piece);
    stack.clear();
    for (let f = piece.first; f <= piece.last; f++) {
      const handed = (waits && delayed.get(f)) || NOTHING;
      const inherited = rows.open(f, elimination.steps, this.end, handed);
      if (inherited < 0) return 'factor';
      const candidates = rows.candidates(f);
      const size = inherited + tree.size[f];
      if (work + candidates * paddedRows(size) > this.side.length) return 'workspace';
      if (f === piece.last && size > plan.tallest) return 'workspace';
      const end = this.end + panelLength(candidates, size);
      if (!this.makeWay(f, end)) return 'factor';
      if (waits) this.takeWaiting(f, inherited, end);
      else this.side.fill(0, this.end, end);
      this.addEntries(f, candidates, elimination);
      for (const columns of handed) this.addDelayed(columns, candidates);
      if (waits) delayed.delete(f);
      const front = records.pointers[f];
      kernels.frontAssemblePanel(front, side);
      if (
        !kernels.frontLdl(front, side, side + 8 * work, this.inverses.byteOffset, this.scratch[0])
      )
        return 'singular';
      const pivots = records.pivots(f);
      if (tree.parent[f] < 0 && pivots < candidates) return 'singular';
      elimination.steps += pivots;
      this.end += panelLength(pivots, size);
      if (piece.kind === 'top') break;
      const offset = stack.push(f, updateLength(pivots, size));
      if (plan.panels + stack.peak > work) return 'workspace';
      this.update = offset + (offset < 0 ? work : plan.panels);
      records.placeUpdate(f, 8 * this.update);
      kernels.frontLdlUpdate(front, side, side + 8 * work);
      kernels.frontAssembleUpdate(front, side);
    }
    if (rows.delayedBy(piece.last) === 0) return undefined;
    const heir = tree.parent[piece.last];
    delayed.set(heir, [...(delayed.get(heir) ?? []), this.copyDelayed(piece.last)]);
    return undefined;
  }

  updateSlice({ kind, last }: Piece, _: number, top: number, bottom: number): Float64Array {
    const { side, update } = this;
    if (kind !== 'top')
      return side.subarray(update + triangleLength(top), update + triangleLength(bottom));
    const { records } = this.rows;
    const operands = [records.pointers[last], side.byteOffset, side.byteOffset + 8 * this.work];
    return this.formSlice('ldlSchurComplement', operands, records.pivots(last), top, bottom);
  }

  /** Where a front's panel lies until the front is reached. */
  private waitingAt(front: number): number {
    const { panelStart } = this.analysis.layout;
    return this.shift + panelStart[front] - panelStart[this.plan.firstFront];
  }

  /** Moves the waiting panels on, if the next front's would start before `end`. False if they cannot. */
  private makeWay(front: number, end: number): boolean {
    const overlap = end - this.waitingAt(front + 1);
    if (overlap <= 0) return true;
    const [from, to] = [this.waitingAt(front), this.waitingAt(this.plan.endFront)];
    const step = Math.min(overlap + paddedRows(SPARE_SHIFT * to), this.plan.panels - to);
    if (step < overlap) return false;
    this.side.copyWithin(from + step, from, to);
    this.shift += step;
    return true;
  }

  /** Starts the current panel from the one that waited, which it may overlap. */
  private takeWaiting(front: number, inherited: number, end: number): void {
    const { side, work } = this;
    const { tree } = this.analysis;
    const [start, pivots] = [this.waitingAt(front), tree.pivots[front]];
    side.copyWithin(inherited > 0 ? work : this.end, start, this.waitingAt(front + 1));
    if (inherited === 0) return;
    side.fill(0, this.end, end);
    for (let i = 0; i < tree.size[front]; i++) {
      const from = work + panelIndex(i, 0, pivots);
      const to = this.end + panelIndex(inherited + i, inherited, inherited + pivots);
      for (let k = 0, length = 4 * Math.min(i + 1, pivots); k < length; k += 4)
        side[to + k] = side[from + k];
    }
  }

  /** Adds the matrix's entries in the columns that were planned for the current front. */
  private addEntries(front: number, candidates: number, { values, scale }: Elimination): void {
    const { side, end: panel } = this;
    const { local } = this.rows;
    const { rowStart, column } = this.analysis.pattern;
    const { order, position, pivotStart } = this.analysis.tree;
    for (let step = pivotStart[front]; step < pivotStart[front + 1]; step++) {
      const j = order[step];
      for (let k = rowStart[j], end = rowStart[j + 1]; k < end; k++) {
        const row = position[column[k]];
        if (row < step) continue;
        side[panel + panelIndex(local[row], local[step], candidates)] +=
          values[k] * scale[j] * scale[column[k]];
      }
    }
  }

  private addDelayed({ count, rows, values }: Delayed, candidates: number): void {
    const { side, end: panel } = this;
    const { local } = this.rows;
    for (let j = 0, k = 0; j < count; j++) {
      for (let i = j; i < rows.length; i++)
        side[panel + panelIndex(local[rows[i]], local[rows[j]], candidates)] += values[k++];
    }
  }

  /** Reads them from the workspace, so no other front may have been factorized since. */
  private copyDelayed(front: number): Delayed {
    const { side, work } = this;
    const [count, candidates] = [this.rows.delayedBy(front), this.rows.candidates(front)];
    const all = this.rows.of(front);
    const rows = all.slice(candidates - count);
    const values = new Float64Array(count * rows.length - (count * (count - 1)) / 2);
    for (let j = candidates - count, k = 0; j < candidates; j++) {
      for (let i = j; i < all.length; i++)
        values[k++] = side[work + (i & ~3) * candidates + 4 * j + (i & 3)];
    }
    return { count, rows, values };
  }
}

/** Whether other pieces add to its panels. */
function isWaiting({ kind }: Piece): boolean {
  return kind === 'top' || kind === 'stem';
}
