// A nonlinear model is made in rounds: full solves, a basis, a quadrature, and a check at fresh points.
import { boxCentre } from '@ritz/expression';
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
import { Collection } from './collection.ts';
import type { FullEquations } from './full-equations.ts';
import { liftingOf, type Lifting } from './lifting.ts';
import { reduce } from './reduce.ts';
import { doubtsOf } from './roots.ts';
import type { FullRun } from './runs.ts';
import { Snapshots, type Solved } from './snapshots.ts';

/** The quadrature's error, as a share of the tolerance, for a basis that is large. */
const OF_QUADRATURE = 1 / 200;
const LARGE_BASIS = 30;
/** Each further round divides the tolerance by this. */
const TIGHTENING = 2;
const MOST_ROUNDS = 3;
const FIRST_SNAPSHOTS = 16;
/** Where the given values and the coefficients are looked at. */
const DATA_POINTS = 200;
/** The fresh points and runs at which the full problem is solved. No basis or quadrature has seen them. */
const CHECKS = { points: 40, runs: 8 };
/** Slopes are checked at so many of those points, and at the first snapshots, which have the corners. */
const SLOPE_CHECKS = 16;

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
  private readonly collection: Collection;
  private first: readonly Point[] = [];
  private checks: readonly Point[] = [];
  private readonly checker: Checker;

  constructor(private readonly full: FullEquations) {
    const { parameters, training } = full.system;
    this.tolerance = training.tolerance;
    // `verify` draws its points from low seeds, and must not meet these.
    this.sampler = new Sampler(parameters, training.seed + 2 ** 40);
    this.random = seededRandom(training.seed);
    const centre = boxCentre(parameters);
    const values = full.solve(centre);
    full.assembler.ground.moveTo(centre);
    const tangent = full.tangent({ values })!;
    this.points = this.sampler.trainingSet(DATA_POINTS);
    this.lifting = liftingOf(full, this.points, tangent.solve);
    const snapshots = new Snapshots(full, this.lifting);
    this.collection = new Collection(full, snapshots, this.sampler, this.random, (point) =>
      this.solveFully(point),
    );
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

  /** The model, with what only its derivatives need. */
  finish(): NonlinearSystem {
    const { checker, collection, trial } = this;
    const data = this.data!;
    const states = [...this.first, ...this.checks.slice(0, SLOPE_CHECKS)].flatMap(
      (point) => collection.steady.get(point) ?? [],
    );
    const solve = (point: Point): Solution | undefined => this.solve(point, data.basis);
    return { ...data, steepness: checker.steepness(states, solve, trial, data.floors) };
  }

  /** For a model that is finished. */
  warnings(): string[] {
    return doubtsOf(this.full, this.reduced!, this.trial, [...this.collection.steady.values()]);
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
    const shares = this.collection.runs
      .slice(0, CHECKS.runs)
      .flatMap(
        (run) =>
          this.step(run, size, true)?.map(({ stateError, scale }) => stateError / scale) ??
          Infinity,
      );
    this.inRuns = Math.max(0, ...shares);
  }

  /** The full solve starts from the model of the round before, if there is one. */
  private solveFully(point: Point): Solved {
    const { full } = this;
    const near = this.data && this.solve(point, this.data.basis)?.whole.coordinates[0];
    const values = full.solve(point, near && combine(this.trial, near, full.one.length));
    const solved = { point, values };
    this.checker.outputsOf(solved);
    return solved;
  }

  private round(worst: Point): void {
    const { full, lifting, collection, sampler, points, random } = this;
    const { maxSize } = full.system.training;
    while (full.equations.time && collection.runs.length < CHECKS.runs) collection.newRun();
    // The checks that failed the last round are solved already, and are fresh no longer.
    collection.take(
      this.rounds === 0
        ? (this.first = sampler.trainingSet(FIRST_SNAPSHOTS))
        : [worst, ...this.checks],
    );
    this.checks = sampler.validationSet(CHECKS.points);
    const { modes, aim, size, enough, isCapped } = collection.span(
      this.tolerance / TIGHTENING ** this.rounds++,
    );
    this.isCapped = isCapped;
    const basis = modes.functions(size);
    // Outputs are often of second order, and a small basis's quadrature can cheaply keep up with them.
    const share = OF_QUADRATURE * Math.min((size / LARGE_BASIS) ** 2, 1);
    const ofQuadrature = Math.max(share * aim, isCapped ? modes.errors[size] / 2 : 0, 1e-11);
    const data = reduce({
      full,
      lifting,
      snapshots: collection.snapshots,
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
    const { checker, trial, collection } = this;
    const steady = [...new Set([...collection.steady.keys(), ...this.checks])].flatMap((point) => {
      const solution = this.solve(point, data.basis);
      return solution ? [[collection.at(point), solution] as const] : [];
    });
    data.floors = checker.floors(steady, trial);
    if (data.time === undefined) return;
    const stepped = collection.runs.flatMap(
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
