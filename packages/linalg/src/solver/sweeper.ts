import type { Arena } from '../arena.ts';
import { divide } from '../threads/crew.ts';
import type { FrontalKernels } from './kernels.ts';
import { paddedRows, STRIP_ROWS } from './strips.ts';

/** So many vectors share one pass over a factor. */
export const MAX_LANES = 16;
/** A top front's border is cut into at most so many bands, whatever the number of threads. */
export const MOST_BANDS = 8;
/** A band with fewer entries is done before a helper has woken. */
const LEAST_BAND = 2 ** 15;

export type Triangle = 'lower' | 'upper';

/** Consecutive fronts, by the pointers to their records. */
export interface Run {
  readonly first: number;
  readonly last: number;
  /** Given for a single front whose border threads share: its pivots, and each band's strips. */
  readonly pivots?: number;
  readonly bands?: readonly (readonly [from: number, to: number])[];
}

/** The run of a top front. */
export function sharedRun(front: number, pivots: number, size: number): Run {
  const count = Math.min(MOST_BANDS, 2 * Math.floor((pivots * (size - pivots)) / (2 * LEAST_BAND)));
  if (count === 0) return { first: front, last: front };
  const [top, end] = [pivots, size].map((rows) => paddedRows(rows) / STRIP_ROWS);
  const bands = divide(end - top, count, 4).map(
    ([k, strips]) => [top + k, top + k + strips] as const,
  );
  return { first: front, last: front, pivots, bands };
}

export interface SweepPlan {
  /** The vectors have a row for each step from `firstStep` up to `steps`, a spare row, and copies. */
  readonly firstStep: number;
  readonly steps: number;
  /** In the arena: the row of which each later one is a copy. */
  readonly originals: Int32Array;
  /** Pointers to the triangles, and to the row exchanges of the lower one or 0. */
  readonly sides: readonly number[];
  readonly swaps: number;
  /** Subtrees that work on copies of the rows above them, and so can run side by side. */
  readonly branches: readonly Run[];
  /** All other fronts, in order. */
  readonly runs: readonly Run[];
}

/** The share of a triangular solve that lies in one memory. The spare row serves the fronts' padding. */
export class Sweeper {
  /** The interleaved vectors. */
  readonly work: Float64Array;
  private readonly firstCopy: number;
  /** A pointer to a partial sum for each band. */
  private readonly sums: number;

  constructor(
    readonly arena: Arena<FrontalKernels>,
    private readonly plan: SweepPlan,
  ) {
    this.firstCopy = plan.steps - plan.firstStep + 1;
    const widest = plan.runs.reduce((most, { pivots = 0 }) => Math.max(most, pivots), 0);
    this.sums = arena.doubles(MOST_BANDS * MAX_LANES * widest).byteOffset;
    this.work = arena.doubles(MAX_LANES * (this.firstCopy + plan.originals.length));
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
    const { arena } = this;
    const { branches, runs, originals } = this.plan;
    const [side, x, swaps] = this.prepare(triangle, lanes);
    arena.share(
      'forwardFronts',
      branches.map(({ first, last }) => [first, last, 1, side, x, lanes, swaps]),
    );
    arena.kernels.addCopies(originals.byteOffset, this.firstCopy, originals.length, x, lanes);
    for (const { first, last, bands } of runs) {
      arena.kernels.forwardFronts(first, last, Number(!bands), side, x, lanes, swaps);
      if (bands)
        arena.share(
          'forwardBorder',
          bands.map(([from, to]) => [first, from, to, side, x, lanes]),
        );
    }
  }

  /** Solves with the triangle's transpose. */
  backward(triangle: Triangle, lanes: number): void {
    const { arena } = this;
    const { branches, runs, originals } = this.plan;
    const [side, x, swaps] = this.prepare(triangle, lanes);
    for (const { first, last, pivots = 0, bands } of runs.toReversed()) {
      if (bands) {
        const sum = (band: number): number => this.sums + 8 * band * pivots * lanes;
        arena.share(
          'sumBorder',
          bands.map(([from, to], k) => [first, from, to, sum(k), side, x, lanes]),
        );
        arena.kernels.addSums(first, this.sums, bands.length, x, lanes);
      }
      arena.kernels.backwardFronts(first, last, Number(!bands), side, x, lanes, swaps);
    }
    arena.kernels.takeCopies(originals.byteOffset, this.firstCopy, originals.length, x, lanes);
    arena.share(
      'backwardFronts',
      branches.map(({ first, last }) => [first, last, 1, side, x, lanes, swaps]),
    );
  }

  /** Clears the spare row and the copies, and gives the kernels' pointers. */
  private prepare(triangle: Triangle, lanes: number): [side: number, x: number, swaps: number] {
    const { originals, sides, swaps } = this.plan;
    this.work.fill(0, lanes * (this.firstCopy - 1), lanes * (this.firstCopy + originals.length));
    const x = this.work.byteOffset;
    return triangle === 'lower' ? [sides[0], x, swaps] : [sides[1], x, 0];
  }
}
