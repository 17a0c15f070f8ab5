// The full solutions of a training: which are taken, and when they are enough for a basis.
import { fromUnit, toUnit } from '@ritz/expression';
import type { Point, Sampler } from '../sampling.ts';
import type { FullEquations } from './full-equations.ts';
import { randomRun, type FullRun } from './runs.ts';
import type { Modes, Snapshots, Solved } from './snapshots.ts';

/** Shares of the tolerance: what the basis may leave of a fresh solution, and of a snapshot. */
const SHARE = { fresh: 1 / 15, basis: 1 / 200 };
const LEAST_AIM = 0.01;
const SNAPSHOTS = { batch: 6, successes: 2, forEachFunction: 2, most: 300, mostInTime: 600 };
const MOST_FUNCTIONS = 120;

export interface Span {
  readonly modes: Modes;
  /** The tolerance that the modes are good for. */
  readonly aim: number;
  /** The whole basis, and the part of it that a query needs. */
  readonly size: number;
  readonly enough: number;
  /** Whether it stopped at a limit. */
  readonly isCapped: boolean;
}

export class Collection {
  /** Those that serve only as checks are no snapshots. */
  readonly steady = new Map<Point, Solved>();
  readonly runs: FullRun[] = [];

  constructor(
    private readonly full: FullEquations,
    readonly snapshots: Snapshots,
    private readonly sampler: Sampler,
    private readonly random: () => number,
    private readonly solve: (point: Point) => Solved,
  ) {}

  at(point: Point): Solved {
    if (!this.steady.has(point)) this.steady.set(point, this.solve(point));
    return this.steady.get(point)!;
  }

  newRun(): FullRun {
    const { full, sampler, random, runs } = this;
    runs.push(randomRun(full, sampler, random, runs.length % 2 === 1));
    return runs.at(-1)!;
  }

  /** Adds some steady states, and in time two runs. */
  take(batch: readonly Point[]): void {
    const steps = this.full.equations.time
      ? [this.newRun(), this.newRun()].flatMap(({ states }) => states)
      : [];
    for (const own of [...batch.map((point) => this.at(point)), ...steps]) this.snapshots.add(own);
  }

  /** Takes snapshots until the modes of the earlier ones hold the new ones. */
  span(tolerance: number): Span {
    const { full, snapshots } = this;
    const most = Math.min(Math.ceil(1.5 * full.system.training.maxSize) + 4, MOST_FUNCTIONS);
    const mostSnapshots = full.equations.time ? SNAPSHOTS.mostInTime : SNAPSHOTS.most;
    for (let successes = 0; ;) {
      const modes = snapshots.modes(SHARE.basis * LEAST_AIM * tolerance, most);
      const { errors } = modes;
      const sizeFor = (error: number): number =>
        errors.findIndex((own, n) => own <= error || n === errors.length - 1);
      const enough = sizeFor(full.system.training.tolerance / 2);
      // A model that is far better than was asked needs a whole basis that is better still.
      const aim = Math.min(Math.max(4 * errors[enough], LEAST_AIM * tolerance), tolerance);
      const [size, count] = [sizeFor(SHARE.basis * aim), snapshots.all.length];
      const isCapped = size === most || count >= mostSnapshots;
      const isSpanned = isCapped || successes >= SNAPSHOTS.successes;
      if (isSpanned && count >= Math.min(SNAPSHOTS.forEachFunction * size, mostSnapshots))
        return { modes, aim, size, enough, isCapped };
      this.take(this.nearFaces(Math.max(SNAPSHOTS.batch, this.steady.size >> 4)));
      successes = modes.novelty(size) <= SHARE.fresh * aim ? successes + 1 : 0;
    }
  }

  /** Random points that crowd towards the faces as Chebyshev's do, since a basis is poorest there. */
  private nearFaces(count: number): Point[] {
    const { parameters } = this.full.system;
    const crowded = (share: number): number => Math.sin((Math.PI * share) / 2) ** 2;
    return this.sampler
      .validationSet(count)
      .map((point) => parameters.map((side, i) => fromUnit(side, crowded(toUnit(side, point[i])))));
  }
}
