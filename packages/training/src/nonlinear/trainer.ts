// A nonlinear model is made in rounds: full solves, a basis, a quadrature, and a check at fresh points.
import { InputError } from '@ritz/errors';
import { boxCentre, describePoint, fromUnit, toUnit } from '@ritz/expression';
import { seededRandom } from '@ritz/linalg';
import {
  combine,
  NotConverged,
  ReducedEquations,
  Solution,
  stepThrough,
  type Estimated,
  type NonlinearSystem,
} from '@ritz/online';
import type { Estimate } from '../greedy.ts';
import type { BasisGoal } from '../reductor.ts';
import { Sampler, type Point } from '../sampling.ts';
import { Checker } from './checks.ts';
import type { FullEquations } from './full-equations.ts';
import { liftingOf, type Lifting } from './lifting.ts';
import { reduce } from './reduce.ts';
import { randomRun, type FullRun } from './runs.ts';
import { Snapshots, type Modes, type Solved } from './snapshots.ts';

/** Shares of the tolerance: what the basis may leave of a fresh solution, and of a snapshot, and the quadrature's error. */
const SHARE = { fresh: 1 / 15, basis: 1 / 200, quadrature: 1 / 200 };
/** Each further round divides those by this. */
const TIGHTENING = 2;
const LEAST_AIM = 0.01;
const LARGE_BASIS = 30;
const MOST_ROUNDS = 3;
const SNAPSHOTS = {
  first: 16,
  batch: 6,
  successes: 2,
  forEachFunction: 2,
  most: 300,
  mostInTime: 600,
};
const MOST_FUNCTIONS = 120;
/** Where the given values and the coefficients are looked at. */
const DATA_POINTS = 200;
/** The fresh points and runs at which the full problem is solved. No basis or quadrature has seen them. */
const CHECKS = { points: 40, runs: 8 };

export class Trainer implements BasisGoal {
  readonly tolerance: number;
  readonly inexact = true;
  readonly obstacle =
    'the solutions differ too much for one basis and quadrature; narrow the ranges';
  /** The trial functions, and the model, once there is one. */
  trial: readonly Float64Array[] = [];
  data?: NonlinearSystem;
  private reduced?: ReducedEquations;
  private rounds = 0;
  private isCapped = false;
  /** The largest relative estimate in the runs that are checked. It counts at every point. */
  private inRuns = 0;
  private readonly sampler: Sampler;
  private readonly random: () => number;
  private readonly points: readonly Point[];
  private readonly lifting: Lifting;
  private readonly snapshots: Snapshots;
  private checks: readonly Point[] = [];
  private readonly checker: Checker;
  private readonly truths = new Map<Point, Solved>();
  private readonly runs: FullRun[] = [];

  constructor(private readonly full: FullEquations) {
    const { parameters, training } = full.system;
    this.tolerance = training.tolerance;
    // `verify` draws its points from low seeds, and must not meet these.
    this.sampler = new Sampler(parameters, training.seed + 2 ** 40);
    this.random = seededRandom(training.seed);
    const centre = boxCentre(parameters);
    const values = full.solve(centre);
    full.assembler.ground.moveTo(centre);
    const tangent = full.tangent({ values });
    if (!tangent)
      throw new InputError(
        `the steady state at ${describePoint(parameters, centre)} is not the only one; give a boundary a "value" or a "transfer"`,
      );
    this.points = this.sampler.trainingSet(DATA_POINTS);
    this.lifting = liftingOf(full, this.points, tangent.solve);
    this.snapshots = new Snapshots(full, this.lifting);
    this.checker = new Checker(full);
  }

  isFull(): boolean {
    return !this.canGrow() && (this.rounds >= MOST_ROUNDS || this.isCapped);
  }

  estimate(point: Point): Estimate {
    const solution = this.solve(point, this.data?.size ?? 0);
    const bound = Math.max(solution ? solution.stateError / solution.scale : Infinity, this.inRuns);
    return { bound, need: bound };
  }

  extend(point: Point): boolean {
    const falls = (): boolean => this.estimate(point).bound > this.tolerance;
    const before = this.data?.size;
    while (this.canGrow() && falls()) this.resize(this.data!.size + 1);
    if (!falls() || this.isFull()) return this.data!.size !== before;
    this.round(point);
    return true;
  }

  /** Whether a larger part of the present basis is the way to a smaller estimate. */
  private canGrow(): boolean {
    if (this.data === undefined) return false;
    const { size, basis, floors, time } = this.data;
    const isLast = this.rounds >= MOST_ROUNDS || this.isCapped;
    return (
      size < Math.min(basis, this.full.system.training.maxSize) &&
      (isLast || Math.max(floors.state, time?.floors.state ?? 0) <= 0.5 * this.tolerance)
    );
  }

  private solve(point: Point, size: number): Solution | undefined {
    const { reduced } = this;
    return reduced && ifConverged(() => new Solution(reduced, point, size, 0));
  }

  private step({ schedule }: FullRun, size: number, bounded: boolean): Estimated[] | undefined {
    return ifConverged(() => [
      ...stepThrough(this.reduced!, schedule, { size, order: 0, bounded }),
    ]);
  }

  private resize(size: number): void {
    this.data!.size = size;
    const shares = this.runs
      .slice(0, CHECKS.runs)
      .flatMap(
        (run) =>
          this.step(run, size, true)?.map(({ stateError, scale }) => stateError / scale) ??
          Infinity,
      );
    this.inRuns = Math.max(0, ...shares);
  }

  private truthAt(point: Point): Solved {
    const { full, truths } = this;
    if (!truths.has(point)) {
      const near = this.data && this.solve(point, this.data.basis)?.whole.coordinates[0];
      truths.set(point, {
        point,
        values: full.solve(point, near && combine(this.trial, near, full.one.length)),
      });
      this.checker.outputsOf(truths.get(point)!);
    }
    return truths.get(point)!;
  }

  /** Random points that crowd towards the faces as Chebyshev's do, since a basis is poorest there. */
  private nearFaces(count: number): Point[] {
    const { parameters } = this.full.system;
    const crowded = (share: number): number => Math.sin((Math.PI * share) / 2) ** 2;
    return this.sampler
      .validationSet(count)
      .map((point) => parameters.map((side, i) => fromUnit(side, crowded(toUnit(side, point[i])))));
  }

  private newRun(): FullRun {
    this.runs.push(randomRun(this.full, this.sampler, this.random));
    return this.runs.at(-1)!;
  }

  /** Adds some steady states, and in time two runs. */
  private take(batch: readonly Point[]): void {
    const steps = this.full.equations.time
      ? [this.newRun(), this.newRun()].flatMap(({ states }) => states)
      : [];
    for (const own of [...batch.map((point) => this.truthAt(point)), ...steps])
      this.snapshots.add(own);
  }

  /** Takes snapshots until the modes of the earlier ones hold the new ones. A query needs `enough` of `size`. */
  private sample(tolerance: number): { modes: Modes; aim: number; size: number; enough: number } {
    const { full, snapshots } = this;
    const most = Math.min(Math.ceil(1.5 * full.system.training.maxSize) + 4, MOST_FUNCTIONS);
    const mostSnapshots = full.equations.time ? SNAPSHOTS.mostInTime : SNAPSHOTS.most;
    for (let successes = 0; ;) {
      const modes = snapshots.modes(SHARE.basis * LEAST_AIM * tolerance, most);
      const { errors } = modes;
      const sizeFor = (error: number): number =>
        errors.findIndex((own, n) => own <= error || n === errors.length - 1);
      const enough = sizeFor(this.tolerance / 2);
      // A model that is far better than was asked needs a whole basis that is better still.
      const aim = Math.min(Math.max(4 * errors[enough], LEAST_AIM * tolerance), tolerance);
      const [size, count] = [sizeFor(SHARE.basis * aim), snapshots.all.length];
      this.isCapped = size === most || count >= mostSnapshots;
      const isSpanned = this.isCapped || successes >= SNAPSHOTS.successes;
      if (isSpanned && count >= Math.min(SNAPSHOTS.forEachFunction * size, mostSnapshots))
        return { modes, aim, size, enough };
      this.take(this.nearFaces(Math.max(SNAPSHOTS.batch, this.truths.size >> 4)));
      successes = modes.novelty(size) <= SHARE.fresh * aim ? successes + 1 : 0;
    }
  }

  private round(worst: Point): void {
    const { full, lifting, snapshots, sampler, points, random } = this;
    const { maxSize } = full.system.training;
    while (full.equations.time && this.runs.length < CHECKS.runs) this.newRun();
    // The checks that failed the last round are solved already, and are fresh no longer.
    this.take(this.rounds === 0 ? sampler.trainingSet(SNAPSHOTS.first) : [worst, ...this.checks]);
    this.checks = sampler.validationSet(CHECKS.points);
    const { modes, aim, size, enough } = this.sample(this.tolerance / TIGHTENING ** this.rounds++);
    const basis = modes.functions(size);
    // Outputs are often of second order, and a small basis's quadrature can cheaply keep up with them.
    const share = SHARE.quadrature * Math.min((size / LARGE_BASIS) ** 2, 1);
    const ofQuadrature = Math.max(share * aim, this.isCapped ? modes.errors[size] / 2 : 0, 1e-11);
    const data = reduce({
      full,
      lifting,
      snapshots,
      basis,
      tolerance: ofQuadrature,
      points,
      random,
    });
    [this.data, this.trial] = [data, [...lifting.functions, ...basis]];
    this.reduced = new ReducedEquations(data);
    this.calibrate(data);
    this.resize(Math.min(Math.max(enough, 1), basis.length, maxSize));
  }

  /** A query is refused where the reduced solve fails, and the search of the samples looks for such points. */
  private calibrate(data: NonlinearSystem): void {
    const { checker, trial } = this;
    const steady = [...new Set([...this.truths.keys(), ...this.checks])].flatMap((point) => {
      const solution = this.solve(point, data.basis);
      return solution ? [[this.truthAt(point), solution] as const] : [];
    });
    data.floors = checker.floors(steady, trial);
    if (data.time === undefined) return;
    const stepped = this.runs.flatMap(
      (run) =>
        this.step(run, data.basis, false)?.map((state, k) => [run.states[k], state] as const) ?? [],
    );
    data.time.floors = checker.floors([...steady, ...stepped], trial);
  }
}

function ifConverged<Result>(solve: () => Result): Result | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof NotConverged) return undefined;
    throw error;
  }
}
