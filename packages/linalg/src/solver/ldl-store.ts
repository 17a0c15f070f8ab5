import { ARENA_LIMIT_BYTES, Arena } from '../arena.ts';
import { FrontRecords } from './front-records.ts';
import type { IndefiniteAnalysis } from './indefinite-analysis.ts';
import type { FrontalKernels } from './kernels.ts';
import { STRIP_ROWS, paddedRows, panelIndex, panelLength, updateLength } from './strips.ts';
import { type Factors, Substitution } from './substitution.ts';
import { MAX_LANES, Sweeper } from './sweeper.ts';
import { planStack, UpdateStack } from './update-stack.ts';

/** The lengths of the regions that delayed pivots enlarge. */
export interface Room {
  /** Doubles for the panels, with the workspace of the front that is being factorized. */
  readonly panels: number;
  readonly stack: number;
  /** Integers for the fronts' rows, and as many for their places. */
  readonly rows: number;
}

/** Pages that are never touched cost nothing, so each region gets this multiple of its need. */
const HEADROOM = 2;

/**
 * The memory and the traversal of an LDLᵀ factorization. A front hands the candidates that it cannot
 * eliminate to its parent, whose first rows they become, so fronts are laid out as they are reached.
 */
export class LdlStore implements Factors {
  readonly sweepers: readonly Sweeper[];
  readonly position: Int32Array;
  factorized = false;
  readonly room: Room;
  /** The panels of L, then the stack. */
  private readonly side: Float64Array;
  /** See assembly/frontal/ldl-pivots.ts. */
  readonly inverses: Float64Array;
  private readonly arena: Arena<FrontalKernels>;
  private readonly fronts: Int32Array;
  private readonly records: FrontRecords;
  private readonly scratch: number;
  /** Rows are named by their planned steps until the true ones are known. */
  private readonly rows: Int32Array;
  private readonly places: Int32Array;
  private readonly rowStart: Int32Array;
  /** The number of candidates that each front hands on. */
  private readonly delayed: Int32Array;
  /** By planned step: the index in the current front, and in the end the true step. */
  private readonly local: Int32Array;

  /** Throws `CapacityError` if the need exceeds an arena. */
  constructor(
    private readonly analysis: IndefiniteAnalysis,
    need: Room,
  ) {
    const { size, tree } = analysis;
    const count = tree.size.length;
    const fixed =
      8 * MAX_LANES * (size + 1) +
      Substitution.bytes(size) +
      FrontRecords.bytes(count) +
      16 * size +
      8 * STRIP_ROWS;
    const flexible = 8 * (need.panels + need.stack + need.rows);
    const headroom = Math.max(1, Math.min(HEADROOM, (0.99 * ARENA_LIMIT_BYTES - fixed) / flexible));
    const [panels, stack, rows] = [need.panels, need.stack, need.rows].map(
      (length) => 16 * Math.ceil((headroom * length) / 16),
    );
    this.room = { panels, stack, rows };
    this.arena = new Arena(fixed + 8 * (panels + stack + rows));
    this.records = new FrontRecords(this.arena, tree.parent);
    this.fronts = this.records.pointers;
    this.rows = this.arena.integers(rows);
    this.places = this.arena.integers(rows);
    this.side = this.arena.doubles(panels + stack);
    this.inverses = this.arena.doubles(2 * size);
    this.scratch = this.arena.doubles(STRIP_ROWS).byteOffset;
    this.position = this.arena.integers(size);
    this.rowStart = new Int32Array(count + 1);
    this.delayed = new Int32Array(count);
    this.local = new Int32Array(size + 1);
    const runs = count > 0 ? [{ first: this.fronts[0], last: this.fronts[count - 1] }] : [];
    const sides = [this.side.byteOffset];
    this.sweepers = [
      new Sweeper(this.arena, {
        firstStep: 0,
        steps: size,
        originals: this.arena.integers(0),
        sides,
        swaps: 0,
        branches: [],
        runs,
      }),
    ];
  }

  /** Factorizes the values scaled on both sides, unless they turn out to need more room. */
  factor(values: Float64Array, scale: Float64Array): Room | undefined {
    const { records, room, rowStart, scratch } = this;
    const { kernels } = this.arena;
    const { tree } = this.analysis;
    const side = this.side.byteOffset;
    const stack = new UpdateStack(tree.parent);
    this.factorized = false;
    for (let f = 0, first = 0, panel = 0; f < this.fronts.length; f++) {
      const inherited = this.inheritedBy(f);
      const candidates = inherited + tree.pivotStart[f + 1] - tree.pivotStart[f];
      const size = inherited + tree.size[f];
      const work = panel + panelLength(candidates, size);
      const workEnd = work + candidates * paddedRows(size);
      rowStart[f + 1] = rowStart[f] + paddedRows(size);
      if (workEnd > room.panels) return { ...room, panels: workEnd };
      if (rowStart[f + 1] > room.rows) return { ...room, rows: rowStart[f + 1] };
      const rows = this.rows.byteOffset + 4 * rowStart[f];
      const places = this.places.byteOffset + 4 * rowStart[f];
      records.write(f, { first, pivots: candidates, size, rows, places, panel: 8 * panel });
      this.listRows(f, inherited);
      this.side.fill(0, panel, work);
      this.scatter(f, panel, candidates, values, scale);
      const front = this.fronts[f];
      kernels.frontAssemblePanel(front, side);
      if (!kernels.frontLdl(front, side, side + 8 * work, this.inverses.byteOffset, scratch))
        return;
      const pivots = records.pivots(f);
      this.delayed[f] = candidates - pivots;
      if (tree.parent[f] < 0 && pivots < candidates) return;
      const offset = stack.push(f, updateLength(pivots, size));
      if (stack.peak > room.stack) return { ...room, stack: stack.peak };
      records.placeUpdate(f, 8 * (room.panels + (offset < 0 ? room.stack : 0) + offset));
      kernels.frontLdlUpdate(front, side, side + 8 * work);
      kernels.frontAssembleUpdate(front, side);
      first += pivots;
      panel += panelLength(pivots, size);
    }
    this.renumber();
    this.factorized = true;
    return undefined;
  }

  private inheritedBy(front: number): number {
    const { firstChild, nextSibling } = this.records.children;
    let count = 0;
    for (let c = firstChild[front]; c >= 0; c = nextSibling[c]) count += this.delayed[c];
    return count;
  }

  /** Lists the front's rows, and tells its children the places of theirs. */
  private listRows(front: number, inherited: number): void {
    const { rows, places, rowStart, local, records } = this;
    const { layout, tree, size } = this.analysis;
    const { firstChild, nextSibling } = records.children;
    const start = rowStart[front];
    for (let c = firstChild[front], place = 0; c >= 0; c = nextSibling[c]) {
      let at = rowStart[c] + records.pivots(c);
      for (const end = at + this.delayed[c]; at < end; at++) {
        rows[start + place] = rows[at];
        places[at] = place++;
      }
      const border = layout.rowStart[c] + tree.pivotStart[c + 1] - tree.pivotStart[c];
      for (let k = border; k < layout.rowStart[c] + tree.size[c]; k++) {
        places[at++] = inherited + layout.places[k];
      }
      for (; at < rowStart[c + 1]; at++) places[at] = places[at - 1];
    }
    let at = start + inherited;
    for (let k = layout.rowStart[front], end = k + tree.size[front]; k < end; k++) {
      local[layout.rows[k]] = at - start;
      rows[at++] = layout.rows[k];
    }
    while (at < rowStart[front + 1]) rows[at++] = size;
  }

  /** Writes the matrix's entries in the columns that were planned for this front. */
  private scatter(
    front: number,
    panel: number,
    candidates: number,
    values: Float64Array,
    scale: Float64Array,
  ): void {
    const { side, local } = this;
    const { rowStart, column } = this.analysis.pattern;
    const { order, position, pivotStart } = this.analysis.tree;
    for (let step = pivotStart[front]; step < pivotStart[front + 1]; step++) {
      const j = order[step];
      for (let k = rowStart[j], end = rowStart[j + 1]; k < end; k++) {
        const row = position[column[k]];
        if (row < step) continue;
        side[panel + panelIndex(local[row], local[step], candidates)] =
          values[k] * scale[j] * scale[column[k]];
      }
    }
  }

  /** Names each row by the step that eliminated it, as the solves expect. */
  private renumber(): void {
    const { rows, rowStart, local, position } = this;
    const { size, tree } = this.analysis;
    const count = this.fronts.length;
    for (let f = 0, step = 0; f < count; f++) {
      for (let k = rowStart[f], end = k + this.records.pivots(f); k < end; k++) {
        local[rows[k]] = step++;
      }
    }
    local[size] = size;
    for (let k = 0; k < rowStart[count]; k++) rows[k] = local[rows[k]];
    for (let i = 0; i < size; i++) position[i] = local[tree.position[i]];
  }
}

/** What a factorization needs if it delays nothing. */
export function plannedRoom({ layout, tree }: IndefiniteAnalysis): Room {
  const { panelStart, rows } = layout;
  const panels = tree.size.reduce((most, size, f) => {
    const work = (tree.pivotStart[f + 1] - tree.pivotStart[f]) * paddedRows(size);
    return Math.max(most, panelStart[f + 1] + work);
  }, 0);
  const count = tree.size.length;
  return {
    panels,
    stack: planStack(tree, 0, count - 1, new Float64Array(count)),
    rows: rows.length,
  };
}
