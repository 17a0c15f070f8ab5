// A structure is drawn where its displacement takes it, magnified until that can be seen.
import { boxAround, diagonal } from './picture.ts';
import { magnitudes } from './values.ts';

/** The largest displacement is drawn at most this share of the shape's size. */
const SHARE = 0.1;

/** The factor that draws the largest of these displacements at that share. It is 1 if they are all zero. */
export function fittingFactor(points: Float64Array, displacements: Float64Array): number {
  const largest = magnitudes(displacements).reduce((most, own) => Math.max(most, own), 0);
  const factor = (SHARE * diagonal(boxAround(points))) / largest;
  return Number.isFinite(factor) ? factor : 1;
}

/** Rounded down to 1, 2 or 5 times a power of ten, so that it seldom changes. Nothing is drawn smaller than it is. */
export function magnification(points: Float64Array, displacements: Float64Array): number {
  const fitting = Math.max(fittingFactor(points, displacements), 1);
  const [digits, power] = fitting.toExponential().split('e').map(Number);
  return Number(`${[5, 2, 1].find((round) => round <= digits)}e${power}`);
}

export function displaced(
  points: Float64Array,
  displacements: Float64Array,
  factor: number,
): Float64Array {
  return points.map((coordinate, k) => coordinate + factor * displacements[k]);
}
