import { Arena } from '../arena.ts';
import { type Crew, divide } from '../threads/crew.ts';
import type { Plan } from './plan.ts';
import type { FrontalKernels, Operands } from './kernels.ts';
import type { Piece } from './pieces.ts';
import type { SegmentPlan } from './segment-plan.ts';
import { describeFronts } from './segment-records.ts';
import { paddedRows, STRIP_ROWS, triangleLength } from './strips.ts';
import { type Run, sharedRun, Sweeper } from './sweeper.ts';

/** A large step is divided into this many tasks for each thread, so that all finish together. */
const TASKS_A_THREAD = 4;
/** A task with fewer multiplications is done before a helper has woken. */
const LEAST_TASK = 1e5;
/** Assembling an entry of a front takes about as long as this many multiplications. */
const ASSEMBLY_COST = 8;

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
  private readonly scratch: readonly number[];
  private readonly pointers: Int32Array;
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
    const originals = arena.integers(plan.copies);
    this.pointers = describeFronts(arena, analysis, plan, originals, (piece, f) =>
      this.updateStart(piece, f),
    );
    this.sweeper = new Sweeper(arena, {
      firstStep: plan.firstStep,
      steps: analysis.size,
      originals,
      sides,
      swaps,
      branches: plan.pieces
        .filter(({ kind }) => kind === 'subtree')
        .sort(largestFirst)
        .map((piece) => this.run(piece)),
      runs: plan.pieces.filter(({ kind }) => kind !== 'subtree').map((piece) => this.run(piece)),
    });
  }

  /** The pointer to a front's record. */
  record(front: number): number {
    return this.pointers[front - this.plan.firstFront];
  }

  /** Where in a side a front keeps its update matrix. A stem has the stacks to itself. */
  updateStart(piece: Piece, front = piece.last): number {
    return this.plan.panels + (this.stackStart.get(piece) ?? 0) + this.analysis.updateStart[front];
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

  /** Leaves the update matrix of each piece's last front on its stack. False at a pivot that will not do. */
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

  /** Forms the strips `top` up to `bottom` of a top front's update matrix on side s. */
  formSlice(f: number, s: number, top: number, bottom: number): Float64Array {
    const slice = this.slice.subarray(0, triangleLength(bottom) - triangleLength(top));
    const update = slice.byteOffset - 8 * triangleLength(top);
    const operands = [this.record(f), this.operands[s], this.operands[1 - s], update, top, bottom];
    const parts = divide(bottom, this.tasksFor(slice.length * this.shape(f).pivots));
    this.arena.share(
      'frontSchurComplement',
      parts.map(([left, width]) => [...operands, left, left + width]),
    );
    return slice;
  }

  /**
   * Adds the rows `first` up to `end` of an update matrix, which lie in this memory, to side s of a
   * front and of those above it. `sliceSteps` lists all the matrix's rows.
   */
  addSlice(front: number, s: number, slice: Float64Array, first: number, end: number): void {
    const update = slice.byteOffset - 8 * triangleLength(first / STRIP_ROWS);
    const operands = [
      this.record(front),
      this.operands[s],
      update,
      this.sliceSteps.byteOffset,
      this.plan.firstStep,
    ];
    const parts = divide(end - first, this.tasksFor(ASSEMBLY_COST * slice.length), STRIP_ROWS);
    const tasks = parts.map(([row, rows], k) => [
      ...operands,
      first + row,
      first + row + rows,
      this.scratch[k],
    ]);
    this.arena.share('spreadUpdate', tasks.reverse());
  }

  /** Into how many tasks to divide so many multiplications. */
  private tasksFor(work: number): number {
    return Math.max(1, Math.min(this.scratch.length, Math.floor(work / LEAST_TASK)));
  }

  private shape(f: number): { pivots: number; size: number } {
    const { pivotStart, size } = this.analysis.tree;
    return { pivots: pivotStart[f + 1] - pivotStart[f], size: size[f] };
  }

  /** Subtrees of like size go together, the largest first. */
  private formWaves(): void {
    const subtrees = this.plan.pieces.filter(({ kind }) => kind === 'subtree' || kind === 'twig');
    let used = 0;
    for (const subtree of subtrees.sort(largestFirst)) {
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

  private run({ kind, first, last }: Piece): Run {
    const { pivots, size } = this.shape(last);
    if (kind === 'top') return sharedRun(this.record(last), pivots, size);
    return { first: this.record(first), last: this.record(last) };
  }
}

function largestFirst(a: Piece, b: Piece): number {
  return b.length - a.length;
}
