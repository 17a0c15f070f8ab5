// Given values and the initial state, by empirical interpolation: a few of their values decide the rest.
import { addScaled, divideBy, largestMagnitude, scatter } from '@ritz/linalg';
import type { Solve } from '@ritz/online';
import type { Point } from '../sampling.ts';
import type { FullEquations } from './full-equations.ts';

const MOST_FUNCTIONS = 60;
const TOLERANCE = 1e-11;

/** Function l is 1 at place l, and 0 at the other places. */
export interface Lifting {
  /** Places among the given values, and among the initial ones. */
  readonly places: readonly number[];
  readonly initial: readonly number[];
  /** For the first, and then for the second. */
  readonly functions: readonly Float64Array[];
}

/** `extend` is the inverse of a Jacobian, which carries the given values inwards. */
export function liftingOf(full: FullEquations, points: readonly Point[], extend: Solve): Lifting {
  const { held, one, equations } = full;
  const start = equations.time?.initial;
  const spread = (unknowns: Int32Array, shape: Float64Array): Float64Array =>
    scatter(new Float64Array(one.length), unknowns, shape);
  const given = interpolate(points.map((point) => full.givenAt(point)));
  const initial = interpolate(start ? points.map((point) => full.givenAt(point, [start])) : []);
  const functions = [
    ...given.shapes.map((shape) => scatter(extend(spread(held, shape)), held, shape)),
    ...initial.shapes.map((shape) => spread(start!.unknowns, shape)),
  ];
  return { places: given.places, initial: initial.places, functions };
}

/** It overwrites the samples, and looks for places among their first entries. `taken` are the samples that it used. */
export function interpolate(
  rests: readonly Float64Array[],
  length?: number,
): { places: number[]; shapes: Float64Array[]; taken: number[] } {
  const least = TOLERANCE * Math.max(0, ...rests.map((rest) => largestMagnitude(rest, length)));
  const [places, taken]: number[][] = [[], []];
  const shapes: Float64Array[] = [];
  while (places.length < MOST_FUNCTIONS) {
    const sizes = rests.map((rest) => largestMagnitude(rest, length));
    const largest = Math.max(...sizes);
    if (!(largest > least)) break;
    const worst = rests[sizes.indexOf(largest)];
    const place = worst.findIndex((value) => Math.abs(value) === largest);
    const shape = divideBy(worst.slice(), worst[place]);
    for (const other of [...rests, ...shapes]) addScaled(other, -other[place], shape);
    places.push(place);
    taken.push(sizes.indexOf(largest));
    shapes.push(shape);
  }
  return { places, shapes, taken };
}
