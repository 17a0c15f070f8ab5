import { Arena } from '../arena.ts';
import { type Crew, divide } from '../threads/crew.ts';
import type { FrontalKernels } from './kernels.ts';
import type { Piece } from './pieces.ts';
import type { SegmentPlan } from './segment-plan.ts';
import { STRIP_ROWS, triangleLength } from './strips.ts';
import type { Sweeper } from './sweeper.ts';

/** A large step is divided into this many tasks for each thread, so that all finish together. */
const TASKS_A_THREAD = 4;
/** A task with fewer multiplications is done before a helper has woken. */
const LEAST_TASK = 1e5;
/** Assembling an entry of a front takes about as long as this many multiplications. */
const ASSEMBLY_COST = 8;

/**
 * The panels of consecutive fronts in one WebAssembly memory, with the workspace to factorize them
 * and to solve. Update matrices leave it and reach it a slice at a time.
 */
export abstract class Segment {
  readonly arena: Arena<FrontalKernels>;
  /** The lower factor, then the transposed upper one if it differs. Each is followed by its stacks. */
  readonly sides: readonly Float64Array[];
  /** Some strips of an update matrix, and the steps of that matrix's rows. */
  readonly slice: Float64Array;
  readonly sliceSteps: Int32Array;
  abstract readonly sweeper: Sweeper;
  /** A pointer for each task of a step, to a column of a strip or an integer for each row of a front. */
  protected readonly scratch: readonly number[];
  /** To the records of the fronts as planned, which count steps from the segment's first. */
  protected abstract readonly pointers: Int32Array;
  /** By so many doubles the panels that are not yet factorized lie beyond their planned places. */
  protected shift = 0;

  constructor(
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
    this.slice = arena.doubles(plan.slice);
    this.sliceSteps = arena.integers(plan.tallest);
    this.scratch = Array.from({ length: tasks }, () => arena.integers(scratch).byteOffset);
    this.sides = Array.from({ length: sideCount }, () => arena.doubles(plan.panels + plan.stacks));
  }

  /** The strips `top` up to `bottom` of the update matrix that a piece has just left on side s. */
  abstract updateSlice(piece: Piece, s: number, top: number, bottom: number): Float64Array;

  /**
   * Adds the rows `first` up to `end` of an update matrix, which lie in this memory, to side s of a
   * front and of those above it. `sliceSteps` lists all the matrix's rows.
   */
  addSlice(front: number, s: number, slice: Float64Array, first: number, end: number): void {
    const update = slice.byteOffset - 8 * triangleLength(first / STRIP_ROWS);
    const operands = [
      this.record(front),
      this.sides[s].byteOffset + 8 * this.shift,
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
  protected tasksFor(work: number): number {
    return Math.max(1, Math.min(this.scratch.length, Math.floor(work / LEAST_TASK)));
  }

  /** The pointer to a front's record. */
  protected record(front: number): number {
    return this.pointers[front - this.plan.firstFront];
  }

  /** Forms those strips for a top front, by a kernel whose first arguments are `operands`. */
  protected formSlice(
    kernel: 'frontSchurComplement' | 'ldlSchurComplement',
    operands: readonly number[],
    pivots: number,
    top: number,
    bottom: number,
  ): Float64Array {
    const slice = this.slice.subarray(0, triangleLength(bottom) - triangleLength(top));
    const update = slice.byteOffset - 8 * triangleLength(top);
    const parts = divide(bottom, this.tasksFor(slice.length * pivots));
    this.arena.share(
      kernel,
      parts.map(([left, width]) => [...operands, update, top, bottom, left, left + width]),
    );
    return slice;
  }
}
