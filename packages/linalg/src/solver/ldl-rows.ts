import type { Arena } from '../arena.ts';
import { FrontRecords } from './front-records.ts';
import type { LdlSegmentPlan } from './ldl-plan.ts';
import type { Plan } from './plan.ts';
import { paddedRows } from './strips.ts';

/** The columns that the last front of a piece could not eliminate, on their way to its parent. */
export interface Delayed {
  readonly count: number;
  /** The columns' own rows, then the front's border. */
  readonly rows: Int32Array;
  /** Column after column, each from its diagonal down. */
  readonly values: Float64Array;
}

/**
 * The rows of a segment's fronts as pivoting makes them: first those that a front inherits, then
 * those that were planned. They are named by their planned steps until the true ones are known.
 */
export class LdlRows {
  /** For all fronts, though only the segment's are written. */
  readonly records: FrontRecords;
  /** By planned step: the index in the current front. */
  readonly local: Int32Array;
  private readonly rows: Int32Array;
  private readonly places: Int32Array;
  private readonly rowStart: Int32Array;
  /** The number of rows that each front inherits. */
  private readonly inherited: Int32Array;

  /** `assembler` is as for `FrontRecords`. */
  constructor(
    arena: Arena<unknown>,
    private readonly analysis: Plan,
    private readonly plan: LdlSegmentPlan,
    assembler: Int32Array,
  ) {
    this.records = new FrontRecords(arena, assembler);
    this.local = new Int32Array(analysis.size);
    this.rows = arena.integers(plan.rows);
    this.places = arena.integers(plan.rows);
    this.rowStart = new Int32Array(assembler.length + 1);
    this.inherited = new Int32Array(assembler.length);
  }

  /**
   * Describes the next front, whose panel starts at `panel`, and tells its children on the stack the
   * places of their rows. Gives the number of rows that it inherits, or −1 if there is no room.
   */
  open(front: number, first: number, panel: number, handed: readonly Delayed[]): number {
    const { rows, places, rowStart, local, records } = this;
    const { layout, tree } = this.analysis;
    const { firstChild, nextSibling } = records.children;
    let inherited = 0;
    for (let c = firstChild[front]; c >= 0; c = nextSibling[c]) inherited += this.delayedBy(c);
    for (const { count } of handed) inherited += count;
    this.inherited[front] = inherited;
    const start = rowStart[front];
    const size = inherited + tree.size[front];
    rowStart[front + 1] = start + paddedRows(size);
    if (rowStart[front + 1] > rows.length) return -1;
    records.write(front, {
      first,
      pivots: this.candidates(front),
      size,
      rows: rows.byteOffset + 4 * start,
      places: places.byteOffset + 4 * start,
      panel: 8 * panel,
    });
    let place = 0;
    for (let c = firstChild[front]; c >= 0; c = nextSibling[c]) {
      let at = rowStart[c] + records.pivots(c);
      for (const end = at + this.delayedBy(c); at < end; at++) {
        rows[start + place] = rows[at];
        places[at] = place++;
      }
      const border = layout.rowStart[c] + tree.pivots[c];
      for (let k = border; k < layout.rowStart[c] + tree.size[c]; k++) {
        places[at++] = inherited + layout.places[k];
      }
      for (; at < rowStart[c + 1]; at++) places[at] = places[at - 1];
    }
    for (const delayed of handed) {
      rows.set(delayed.rows.subarray(0, delayed.count), start + place);
      for (let k = 0; k < delayed.count; k++) local[delayed.rows[k]] = place++;
    }
    for (let k = layout.rowStart[front]; place < size; k++) {
      rows[start + place] = layout.rows[k];
      local[layout.rows[k]] = place++;
    }
    for (let at = start + size; at < rowStart[front + 1]; at++) rows[at] = this.analysis.size;
    return inherited;
  }

  of(front: number): Int32Array {
    const start = this.rowStart[front];
    return this.rows.subarray(
      start,
      start + this.inherited[front] + this.analysis.tree.size[front],
    );
  }

  candidates(front: number): number {
    return this.inherited[front] + this.analysis.tree.pivots[front];
  }

  delayedBy(front: number): number {
    return this.candidates(front) - this.records.pivots(front);
  }

  /** Writes the true step of each pivot at its planned one, from `step` on. Gives the next step. */
  listSteps(steps: Int32Array, step: number): number {
    const { rows, rowStart, records, plan } = this;
    for (let f = plan.firstFront; f < plan.endFront; f++) {
      for (let k = rowStart[f], end = k + records.pivots(f); k < end; k++) steps[rows[k]] = step++;
    }
    return step;
  }

  /** Names each row by its true step, as the solves expect. */
  rename(steps: Int32Array): void {
    const { rows } = this;
    for (let k = 0, end = this.rowStart[this.plan.endFront]; k < end; k++) rows[k] = steps[rows[k]];
  }
}
