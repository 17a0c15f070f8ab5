import type { Arena } from '../arena.ts';
import { divide } from '../threads/crew.ts';
import type { FrontalKernels } from './kernels.ts';
import { paddedRows, STRIP_ROWS } from './strips.ts';

/** So many vectors share one pass over a factor. */
export const MAX_LANES = 16;
/** A border with fewer entries, times the groups of four vectors, is done before a helper has woken. */
const LEAST_SHARED_ENTRIES = 2 ** 15;

export type Triangle = 'lower' | 'upper';

/** Consecutive fronts, by the pointers to their records. */
export interface Run {
  readonly first: number;
  readonly last: number;
  /** Given for a single front that threads may share. */
  readonly shape?: { readonly pivots: number; readonly size: number };
}

/** A subtree that works on copies of the rows above it, so that others can run beside it. */
export interface Branch extends Run {
  /** The steps of those rows. */
  readonly border: Int32Array;
  /** The row of the first copy. A spare row follows the last. */
  readonly copies: number;
}

export interface SweepPlan {
  /** The vectors have a row for each step from `firstStep` up to `steps`, a spare row, and copies. */
  readonly firstStep: number;
  readonly steps: number;
  readonly rows: number;
  /** Pointers to the triangles, and to the row exchanges of the lower one or 0. */
  readonly sides: readonly number[];
  readonly swaps: number;
  readonly branches: readonly Branch[];
  /** All other fronts, in order. */
  readonly runs: readonly Run[];
}

/** The share of a triangular solve that lies in one memory. Spare rows serve the fronts' padding. */
export class Sweeper {
  /** The interleaved vectors. */
  readonly work: Float64Array;

  constructor(
    readonly arena: Arena<FrontalKernels>,
    private readonly plan: SweepPlan,
  ) {
    this.work = arena.doubles(MAX_LANES * plan.rows);
  }

  /** Takes the rows that both have. */
  takeFrom(other: Sweeper, lanes: number): void {
    const from = Math.max(this.plan.firstStep, other.plan.firstStep);
    const start = (sweeper: Sweeper, step: number): number =>
      lanes * (step - sweeper.plan.firstStep);
    const rows = other.work.subarray(start(other, from), start(other, this.plan.steps));
    this.work.set(rows, start(this, from));
  }

  forward(triangle: Triangle, lanes: number): void {
    const { arena, work } = this;
    const { branches, runs, firstStep } = this.plan;
    const [side, x, swaps] = this.prepare(triangle, lanes);
    arena.share(
      'forwardFronts',
      branches.map(({ first, last }) => [first, last, 1, side, x, lanes, swaps]),
    );
    for (const { border, copies } of branches) {
      for (let i = 0, from = lanes * copies; i < border.length; i++) {
        for (let k = 0, to = lanes * (border[i] - firstStep); k < lanes; k++)
          work[to++] += work[from++];
      }
    }
    for (const run of runs) {
      const shape = this.sharedShape(run, lanes);
      arena.kernels.forwardFronts(run.first, run.last, Number(!shape), side, x, lanes, swaps);
      if (!shape) continue;
      const [top, end] = [shape.pivots, shape.size].map((rows) => paddedRows(rows) / STRIP_ROWS);
      const tasks = divide(end - top, 2 * shape.threads).map(([start, length]) => [
        run.first,
        top + start,
        top + start + length,
        side,
        x,
        lanes,
      ]);
      arena.share('forwardBorder', tasks);
    }
  }

  /** Solves with the triangle's transpose. */
  backward(triangle: Triangle, lanes: number): void {
    const { arena, work } = this;
    const { branches, runs, firstStep } = this.plan;
    const [side, x, swaps] = this.prepare(triangle, lanes);
    for (const run of runs.toReversed()) {
      const shape = this.sharedShape(run, lanes);
      if (shape) {
        const tasks = divide(shape.pivots, shape.threads, 8).map(([left, width]) => [
          run.first,
          left,
          left + width,
          side,
          x,
          lanes,
        ]);
        arena.share('backwardBorder', tasks);
      }
      arena.kernels.backwardFronts(run.first, run.last, Number(!shape), side, x, lanes, swaps);
    }
    for (const { border, copies } of branches) {
      for (let i = 0, to = lanes * copies; i < border.length; i++) {
        for (let k = 0, from = lanes * (border[i] - firstStep); k < lanes; k++)
          work[to++] = work[from++];
      }
    }
    arena.share(
      'backwardFronts',
      branches.map(({ first, last }) => [first, last, 1, side, x, lanes, swaps]),
    );
  }

  /** Clears the spare rows and the copies, and gives the kernels' pointers. */
  private prepare(triangle: Triangle, lanes: number): [side: number, x: number, swaps: number] {
    const { firstStep, steps, rows, sides, swaps } = this.plan;
    this.work.fill(0, lanes * (steps - firstStep), lanes * rows);
    const x = this.work.byteOffset;
    return triangle === 'lower' ? [sides[0], x, swaps] : [sides[1], x, 0];
  }

  private sharedShape(
    { shape }: Run,
    lanes: number,
  ): { pivots: number; size: number; threads: number } | undefined {
    const { crew } = this.arena;
    if (!crew || !shape) return undefined;
    const entries = shape.pivots * (shape.size - shape.pivots) * Math.ceil(lanes / 4);
    return entries < LEAST_SHARED_ENTRIES ? undefined : { ...shape, threads: crew.threads };
  }
}
