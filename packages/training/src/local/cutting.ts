// When a box is cut, and where.
import { fromUnit, Program, type Expression } from '@ritz/expression';
import type { GreedyStep } from '@ritz/model';
import type { Box, Cut } from '@ritz/online';
import type { AffineSystem, TrainingSettings } from '@ritz/problem';
import { Sampler } from '../sampling.ts';

/** An operator's term, with its size in the inner product. */
export interface SizedTerm {
  readonly coefficient: Expression;
  readonly norm: number;
}

const LINES = 8;
const SEGMENTS = 4;
/** A change below this is rounding, or too slight for a smaller box to matter. */
const LEAST_CHANGE = 1e-4;

/**
 * How far the operator moves along each axis of the box, as a share of its size. A factor that all
 * terms have in common does not count, since it only scales the solution.
 */
export function operatorChanges(
  terms: readonly SizedTerm[],
  { parameters, outputs, training }: AffineSystem,
): number[] {
  // Every cell's basis would have to hold the solutions of the whole box.
  if (training.targets === 'varying' && outputs.some(({ target }) => target)) return [];
  const program = new Program(
    terms.map(({ coefficient }) => coefficient),
    parameters.length,
  );
  const direction = (point: readonly number[]): number[] => {
    program.run(point);
    const parts = terms.map(({ norm }, q) => norm * program.values[q]);
    const size = parts.reduce((sum, part) => sum + Math.abs(part), 0);
    return parts.map((part) => part / size || 0);
  };
  const points = new Sampler(parameters, 0).fresh(LINES);
  return parameters.map((side, axis) => {
    let length = 0;
    for (const point of points) {
      const path = Array.from({ length: SEGMENTS + 1 }, (_, k) =>
        direction(point.map((value, i) => (i === axis ? fromUnit(side, k / SEGMENTS) : value))),
      );
      for (let k = 0; k < SEGMENTS; k++)
        path[k].forEach((part, q) => (length += Math.abs(path[k + 1][q] - part)));
    }
    return length / LINES;
  });
}

/** Through the middle of the axis with the greatest change. Undefined if nothing moves the operator. */
export function chooseCut(box: Box, changes: readonly number[]): Cut | undefined {
  const most = Math.max(LEAST_CHANGE, ...changes);
  // Rounding must not decide between axes that are alike.
  const axis = changes.findIndex((change) => change >= (1 - 1e-6) * most);
  if (axis < 0) return undefined;
  const at = fromUnit(box[axis], 0.5);
  return box[axis].min < at && at < box[axis].max ? { axis, at } : undefined;
}

/** Below this a bound may be about to reach round-off, where a smaller box does not help. */
const NEAR_ROUND_OFF = 1e-5;
/** A box is given up if its pace would take it this many times past `maxSize`. */
const OVERRUN = 1.5;
const FEWEST_STEPS = 10;

/**
 * Whether the greedy will plainly miss the tolerance. Its bounds fall ever more slowly, so the pace of
 * the last half of its steps flatters it. They can also stay level and then drop, as with many
 * independent loads. So the whole box, which is not yet known to be too large, gets longer.
 */
export function isHopeless(
  history: readonly GreedyStep[],
  { maxSize, tolerance, cutAbove = tolerance }: TrainingSettings,
  isWhole: boolean,
): boolean {
  const { size } = history[history.length - 1];
  if (size < Math.max(maxSize / (isWhole ? 2 : 4), FEWEST_STEPS)) return false;
  const leastUpTo = (steps: number): number =>
    Math.min(...history.filter((step) => step.size <= steps).map(({ bound }) => bound));
  const [before, now] = [leastUpTo(size / 2), leastUpTo(size)];
  const forecast = now * (now / before) ** ((OVERRUN * maxSize - size) / (size / 2));
  return now > NEAR_ROUND_OFF && forecast > Math.max(cutAbove, NEAR_ROUND_OFF ** 2);
}
