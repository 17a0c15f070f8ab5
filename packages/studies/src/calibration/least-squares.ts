// Gauss and Newton's method in the unit box, with a trust region.
import { InputError, unlessRefused } from '@ritz/errors';
import { dot, largestMagnitude } from '@ritz/linalg';
import type { CalibrateAnswer } from '@ritz/model';
import { minimizeOnBox, tabulate, times, type Vector } from '@ritz/optimize';

const MOST_STEPS = 300;
const FIRST_REACH = 0.5;
const SHORTEST_STEP = 1e-12;
/** A gain below this share of a mean squared residual is a move of 1e-4 standard errors. */
const LEAST_GAIN = 1e-8;
/** A search that gains less than this share in so many steps creeps along a flat valley. */
const CREEP = { gain: 0.01, steps: 20 };
const DIFFERENCE_STEP = 1e-4;

export interface LeastSquares {
  /** The square of a residual that is too small to mean anything. */
  readonly floor: number;
  /** It throws an `InputError` where it is not defined. */
  residuals(point: Vector): Float64Array;
  /** By columns. Without them, differences are taken. */
  slopes?(point: Vector): Float64Array[] | undefined;
}

export interface Fit {
  readonly status: CalibrateAnswer['status'];
  readonly point: Vector;
  /** Of the residuals' squares. */
  readonly sum: number;
}

/** It throws if the residuals are not defined at the start. */
export function fit(problem: LeastSquares, start: Vector, isLate: () => boolean): Fit {
  let [point, residuals] = [start, problem.residuals(start)];
  let sum = dot(residuals, residuals);
  if (sum === Infinity)
    throw new InputError(
      'the residuals over their noise overflow; check the readings and the noise',
    );
  let reach = FIRST_REACH;
  let columns: Float64Array[] | undefined;
  const sums: number[] = [];
  while (sums.push(sum) <= MOST_STEPS) {
    if (isLate()) return { status: 'time-limit', point, sum };
    const own = (columns ??= slopesAt(problem, point, residuals));
    const typical = Math.max(sum / residuals.length, problem.floor);
    const gradient = own.map((column) => dot(column, residuals));
    const curvature = tabulate(point.length, (i, j) => dot(own[i], own[j]));
    // This holds still the directions that the readings hardly see, and moves no minimum.
    curvature.forEach((row, i) => (row[i] += 1e-14 * row[i] + 1e-3 * typical));
    const step = minimizeOnBox(curvature, gradient, {
      lower: point.map((x) => -Math.min(x, reach)),
      upper: point.map((x) => Math.min(1 - x, reach)),
    });
    const length = largestMagnitude(step);
    const promised = -2 * dot(gradient, step) - dot(step, times(curvature, step));
    const creeps = (sums.at(-CREEP.steps) ?? Infinity) - sum < CREEP.gain * typical;
    const isLast = creeps || !(promised > LEAST_GAIN * typical && length > SHORTEST_STEP);

    const next = point.map((x, i) => (step[i] >= 1 - x ? 1 : Math.max(x + step[i], 0)));
    const found = unlessRefused(() => problem.residuals(next));
    const gain = found ? sum - dot(found, found) : -Infinity;
    reach = gain < promised / 4 ? length / 4 : Math.max(reach, 2 * length);
    if (gain > 0) [point, residuals, sum, columns] = [next, found!, dot(found!, found!), undefined];
    if (isLast) return { status: 'converged', point, sum };
  }
  return { status: 'iteration-limit', point, sum };
}

export function slopesAt(problem: LeastSquares, point: Vector, here: Float64Array): Float64Array[] {
  const difference = (i: number, step: number): Float64Array | undefined => {
    const moved = point.map((x, k) => (k === i ? x + step : x));
    if (moved[i] < 0 || moved[i] > 1) return undefined;
    return unlessRefused(() => problem.residuals(moved))?.map((own, j) => (own - here[j]) / step);
  };
  return (
    unlessRefused(() => problem.slopes?.(point)) ??
    point.map(
      (_, i) =>
        difference(i, DIFFERENCE_STEP) ?? difference(i, -DIFFERENCE_STEP) ?? here.map(() => 0),
    )
  );
}
