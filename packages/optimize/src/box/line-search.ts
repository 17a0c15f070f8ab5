// Searches along a step's projection on the box. Each gives a better position, or none.
import { dot, largestMagnitude } from '@ritz/linalg';
import { plus, type Vector } from '../dense/matrix.ts';
import { stepFrom } from '../problem.ts';
import { steepness, type Landscape, type Position } from './landscape.ts';

export type LineSearch = (land: Landscape, from: Position, step: Vector) => Position | undefined;

const SHORTEST_STEP = 1e-14;
const SUFFICIENT_DECREASE = 1e-4;
/** A change of less than this share of the merit may be round-off. */
const BLUR = 1e-12;
const MOST_REFINEMENTS = 8;

/** Armijo's rule: the whole step, or the first shorter one that gains enough. */
export const backtrack: LineSearch = (land, from, step) => {
  const found = sufficientLength(land, from, step);
  return found && land.at(stepFrom(from.point, step, found.length));
};

/** The least along the step, bracketed by doubling and refined by parabolas. */
export const minimizeAlong: LineSearch = (land, from, step) => {
  let best = sufficientLength(land, from, step);
  if (best === undefined) return undefined;
  const probe = (length: number): Probe => ({
    length,
    height: land.height(stepFrom(from.point, step, length)),
  });
  let near: Probe = { length: 0, height: from.value };
  let far = probe(2 * best.length);
  while (far.height < best.height) [near, best, far] = [best, far, probe(2 * far.length)];
  for (let round = 0; round < MOST_REFINEMENTS; round++) {
    const length = vertex(near, best, far);
    if (!(Math.abs(length - best.length) > 1e-3 * best.length)) break;
    const next = probe(length);
    const [left, right]: Probe[] = length < best.length ? [next, best] : [best, next];
    if (left.height < right.height) [best, far] = [left, right];
    else [near, best] = [left, right];
  }
  return land.at(stepFrom(from.point, step, best.length));
};

/** Near a minimum values cannot tell points apart, but gradients still can. */
export const flatten: LineSearch = (land, from, step) => {
  if (largestMagnitude(step) < SHORTEST_STEP) return undefined;
  const to = land.at(stepFrom(from.point, step));
  const isLevel = to !== undefined && to.value <= from.value + BLUR * Math.abs(from.value);
  return isLevel && steepness(to) < steepness(from) / 2 ? to : undefined;
};

/** Leaves a stationary point along a direction of negative curvature, either way. */
export const leaveSaddle: LineSearch = (land, from, step) => {
  for (let length = 1; length > 1e-4; length /= 4) {
    const points = [length, -length].map((signed) => stepFrom(from.point, step, signed));
    const heights = points.map((point) => land.height(point));
    const least = Math.min(...heights);
    if (least < from.value - BLUR * Math.abs(from.value))
      return land.at(points[heights.indexOf(least)]);
  }
  return undefined;
};

interface Probe {
  readonly length: number;
  readonly height: number;
}

function sufficientLength(land: Landscape, from: Position, step: Vector): Probe | undefined {
  for (let length = 1; length * largestMagnitude(step) >= SHORTEST_STEP;) {
    const point = stepFrom(from.point, step, length);
    const expected = -dot(from.gradient, plus(point, from.point, -1));
    if (!(expected > 4 * Number.EPSILON * Math.abs(from.value))) break;
    const height = land.height(point);
    const gain = from.value - height;
    if (gain >= SUFFICIENT_DECREASE * expected) return { length, height };
    length *= Math.max(expected / (2 * (expected - gain)), 0.1);
  }
  return undefined;
}

/** Of the parabola through three probes. */
function vertex(near: Probe, middle: Probe, far: Probe): number {
  const [before, after] = [middle.length - near.length, far.length - middle.length];
  const left = after * (near.height - middle.height);
  const right = before * (far.height - middle.height);
  return middle.length + (after * left - before * right) / (2 * (left + right));
}
