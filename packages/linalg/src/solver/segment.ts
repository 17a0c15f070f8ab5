import { Arena } from '../arena.ts';
import { type Crew, divide } from '../threads/crew.ts';
import type { Plan } from './analysis.ts';
import { FrontRecords } from './front-records.ts';
import type { FrontalKernels, Operands } from './kernels.ts';
import type { Piece } from './pieces.ts';
import type { SegmentPlan } from './segment-plan.ts';
import { paddedRows, STRIP_ROWS } from './strips.ts';
import { type Run, sharedRun, Sweeper } from './sweeper.ts';

/** A large step is divided into this many tasks for each thread, so that all finish together. */
const TASKS_A_THREAD = 4;
/** A task with fewer multiplications is done before a helper has woken. */
const LEAST_TASK = 1e5;

/**
 * The panels of consecutive fronts in one WebAssembly memory, with the workspace to factorize them
 * and to solve. Its kernels count steps from the segment's first.
 */
export class Segment {
  readonly arena: Arena<FrontalKernels>;
  /** The lower factor, then the transposed upper one if it differs. Each is followed by its stacks. */
  readonly sides: readonly Float64Array[];
  /** By these LU scales the rows when it compares pivots. */
  readonly weights: Float64Array;
  /** Some strips of an update matrix, and the steps of that matrix's rows. */
  readonly slice: Float64Array;
  readonly sliceSteps: Int32Array;
  /** The subtrees, in groups whose stacks lie side by side. */
  readonly waves: Piece[][] = [];
  readonly sweeper: Sweeper;
  /** A pointer for each task of a step, to a column of a strip or an integer for each row of a front. */
  readonly scratch: readonly number[];
  private readonly records: FrontRecords;
  private readonly operands: Operands;
  private readonly stackStart = new Map<Piece, number>();

  constructor(
    private readonly analysis: Plan,
    readonly plan: SegmentPlan,
    sideCount: 1 | 2,
    crew?: Crew,
  ) {
    const tasks = crew ? TASKS_A_THREAD * crew.threads : 1;
    const scratch = plan.tallest + 2 * STRIP_ROWS;
    const arena = (this.arena = new Arena(plan.bytes + 4 * tasks * scratch, {
      crew,
      allocations: tasks + 20,
    }));
    const exchanged = sideCount === 2 ? plan.endStep - plan.firstStep : 0;
    this.weights = arena.doubles(exchanged);
    const swaps = sideCount === 2 ? arena.integers(exchanged).byteOffset : 0;
    this.slice = arena.doubles(plan.slice);
    this.sliceSteps = arena.integers(plan.tallest);
    this.scratch = Array.from({ length: tasks }, () => arena.integers(scratch).byteOffset);
    this.sides = Array.from({ length: sideCount }, () => arena.doubles(plan.panels + plan.stacks));
    const sides = this.sides.map((side) => side.byteOffset);
    this.operands = [sides[0], sides[sideCount - 1], this.weights.byteOffset, swaps];
    this.formWaves();
    this.records = this.linkRecords();
    const originals = arena.integers(plan.copies);
    this.sweeper = new Sweeper(arena, {
      firstStep: plan.firstStep,
      steps: analysis.size,
      originals,
      sides,
      swaps,
      branches: this.writeRecords(originals),
      runs: this.listRuns(),
    });
  }

  /** The pointer to a front's record. */
  record(front: number): number {
    return this.records.pointers[front - this.plan.firstFront];
  }

  /** Where in a side a front of a subtree keeps its update matrix. */
  updateStart(subtree: Piece, front = subtree.last): number {
    return this.plan.panels + this.stackStart.get(subtree)! + this.analysis.updateStart[front];
  }

  /** Into how many tasks to divide so many multiplications. */
  tasksFor(work: number): number {
    return Math.max(1, Math.min(this.scratch.length, Math.floor(work / LEAST_TASK)));
  }

  /** Sets the panels to the matrix's entries. */
  load(values: Float64Array): void {
    const { destination, source, mirrorSource, panelStart } = this.analysis.layout;
    const { panels, firstFront } = this.plan;
    const offset = panelStart[firstFront];
    this.sides.forEach((side, s) => {
      const parts = divide(8 * panels, this.tasksFor(panels));
      this.arena.share(
        'clear',
        parts.map(([from, bytes]) => [side.byteOffset + from, bytes]),
      );
      const entry = s === 0 ? source : mirrorSource;
      for (let k = 0; k < entry.length; k++) {
        const at = destination[k] - offset;
        if (at >= 0 && at < panels) side[at] = values[entry[k]];
      }
    });
  }

  /** Leaves the update matrix of each subtree's root on its stack. False at a pivot that will not do. */
  factorWave(wave: readonly Piece[]): boolean {
    const tasks = wave.map(({ first, last }, k) => [
      this.record(first),
      this.record(last),
      ...this.operands,
      this.scratch[k],
    ]);
    return this.arena.share('factorFronts', tasks);
  }

  /** Finishes the panels of a top front. False at a pivot that will not do. */
  factorPanels(f: number): boolean {
    const { arena, scratch } = this;
    const { kernels } = arena;
    const [lower, upper] = this.operands;
    const front = this.record(f);
    const { pivots, size } = this.shape(f);
    const [top, end] = [pivots, size].map((rows) => paddedRows(rows) / STRIP_ROWS);
    const isRegular =
      lower === upper
        ? kernels.solveStrips(front, lower, lower, 0, top, 0, top, scratch[0])
        : kernels.luPivots(front, ...this.operands, scratch[0]);
    if (!isRegular) return false;
    const parts = divide(end - top, this.tasksFor(((size - pivots) * pivots ** 2) / 2));
    for (const side of new Set([lower, upper])) {
      const opposite = side === lower ? upper : lower;
      const tasks = parts.map(([start, length], k) => [
        front,
        side,
        opposite,
        top + start,
        top + start + length,
        0,
        top,
        scratch[k],
      ]);
      arena.share('solveStrips', tasks);
    }
    return true;
  }

  private shape(f: number): { pivots: number; size: number } {
    const { pivotStart, size } = this.analysis.tree;
    return { pivots: pivotStart[f + 1] - pivotStart[f], size: size[f] };
  }

  /** Subtrees of like size go together, the largest first. */
  private formWaves(): void {
    const subtrees = this.plan.pieces.filter(({ kind }) => kind !== 'top');
    let used = 0;
    for (const subtree of subtrees.sort((a, b) => b.length - a.length)) {
      const held = this.waves.at(-1)?.length ?? Infinity;
      if (held >= this.scratch.length || used + subtree.stack > this.plan.stacks) {
        this.waves.push([]);
        used = 0;
      }
      this.waves[this.waves.length - 1].push(subtree);
      this.stackStart.set(subtree, used);
      used += subtree.stack;
    }
  }

  private linkRecords(): FrontRecords {
    const { firstFront, endFront, pieces } = this.plan;
    const parent = this.analysis.tree.parent.slice(firstFront, endFront);
    for (let k = 0; k < parent.length; k++)
      parent[k] = parent[k] < 0 || parent[k] >= endFront ? -1 : parent[k] - firstFront;
    const assembler = parent.slice();
    for (const { last } of pieces) assembler[last - firstFront] = -1;
    return new FrontRecords(this.arena, parent, assembler);
  }

  /** Describes the fronts to the kernels, and gives the subtrees that work on copies in a solve, largest first. */
  private writeRecords(originals: Int32Array): Run[] {
    const { tree, layout, size } = this.analysis;
    const { rowStart, panelStart } = layout;
    const { firstFront, endFront, firstStep, pieces } = this.plan;
    const offset = rowStart[firstFront];
    const rows = this.arena.integers(rowStart[endFront] - offset);
    const places = this.arena.integers(rows.length);
    places.set(layout.places.subarray(offset, rowStart[endFront]));
    const branches: Run[] = [];
    const copyOf = new Int32Array(size + 1);
    let copies = 0;
    const copy = (step: number): void => {
      copyOf[step] = size - firstStep + 1 + copies;
      originals[copies++] = step - firstStep;
    };
    for (const piece of pieces.toSorted((a, b) => b.length - a.length)) {
      const { kind, first, last } = piece;
      const firstCopied = kind === 'subtree' ? tree.pivotStart[last + 1] : size + 1;
      if (kind === 'subtree') {
        const start = rowStart[last];
        const border = layout.rows.subarray(
          start + this.shape(last).pivots,
          start + tree.size[last],
        );
        branches.push({ first: this.record(first), last: this.record(last) });
        border.forEach(copy);
        copy(size);
      }
      for (let k = rowStart[first], end = rowStart[last + 1]; k < end; k++) {
        const step = layout.rows[k];
        rows[k - offset] = step < firstCopied ? step - firstStep : copyOf[step];
      }
      for (let f = first; f <= last; f++) {
        this.records.write(f - firstFront, {
          first: tree.pivotStart[f] - firstStep,
          pivots: tree.pivotStart[f + 1] - tree.pivotStart[f],
          size: tree.size[f],
          rows: rows.byteOffset + 4 * (rowStart[f] - offset),
          places: places.byteOffset + 4 * (rowStart[f] - offset),
          panel: 8 * (panelStart[f] - panelStart[firstFront]),
        });
        if (kind !== 'top')
          this.records.placeUpdate(f - firstFront, 8 * this.updateStart(piece, f));
      }
    }
    return branches;
  }

  private listRuns(): Run[] {
    return this.plan.pieces
      .filter(({ kind }) => kind !== 'subtree')
      .map(({ kind, first, last }) => {
        const { pivots, size } = this.shape(last);
        if (kind === 'top') return sharedRun(this.record(last), pivots, size);
        return { first: this.record(first), last: this.record(last) };
      });
  }
}
