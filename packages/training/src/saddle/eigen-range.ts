// Bounds of a symmetric form's eigenvalues from the safe side, with no factorization of the form.
// `isBeyondSpectrum` says why they hold.
import {
  addScaled,
  divideBy,
  dot,
  isBeyondSpectrum,
  largestMagnitude,
  largestOfTridiagonal,
  LEAST_COMPONENT,
  multiply,
  seededRandom,
} from '@ritz/linalg';
import type { InnerProduct } from '../full/inner-product.ts';

const MOST_STEPS = 200;
/** Every bound moves by at least this share of the largest eigenvalue's magnitude. */
const LEAST_SLACK = 1e-7;

/** A symmetric matrix, which gives a new vector. */
export type Form = (x: Float64Array) => Float64Array;

/** A positive definite matrix N, in which eigenvalues are taken. */
export interface Metric {
  /** The share by which `solve` may be off. */
  readonly slack: number;
  /** F z, where N = F Fᵀ and z is drawn from `random`. */
  start(random: () => number): Float64Array;
  /** N⁻¹ s. It may take out of s what no vector of the space sees. */
  solve(s: Float64Array): Float64Array;
}

/** lower ≤ every eigenvalue ≤ upper. The Ritz values `least` and `largest` lie within the spectrum. */
export interface EigenRange {
  readonly lower: number;
  readonly upper: number;
  readonly least: number;
  readonly largest: number;
}

export function randomVector(size: number, random: () => number): Float64Array {
  return new Float64Array(size).map(() => random() - 0.5);
}

/** On the whole space, its kernel included. */
export function metricOf({ matrix, factor, slack }: InnerProduct): Metric {
  return {
    slack,
    start: (random) => {
      const z = randomVector(matrix.rows, random);
      factor.solveUpper(z);
      return multiply(matrix, z);
    },
    solve: (s) => {
      const x = s.slice();
      factor.solve(x);
      return x;
    },
  };
}

/** A vector s and N⁻¹ s, both divided by s's length in the dual norm. */
function normalised(metric: Metric, s: Float64Array): [x: Float64Array, length: number] {
  const size = largestMagnitude(s);
  if (size === 0) return [s, 0];
  const x = metric.solve(divideBy(s, size));
  const length = Math.sqrt(Math.abs(dot(x, s)));
  divideBy(s, length);
  return [divideBy(x, length), size * length];
}

/** Goes on until the range `isSharp`. `kept` gets the Lanczos vectors, times N. */
function lanczos(
  metric: Metric,
  form: Form,
  isSharp: (range: EigenRange) => boolean,
  kept?: Float64Array[],
): { range: EigenRange; weights: Float64Array } {
  let s = metric.start(seededRandom(1));
  const first = normalised(metric, s);
  const growth = Math.log(first[1] / LEAST_COMPONENT);
  let [x] = first;
  let before: Float64Array | undefined;
  const diagonal: number[] = [];
  const lengths: number[] = [];
  for (let step = 1; ; step++) {
    kept?.push(s);
    const next = form(x);
    if (before) addScaled(next, -lengths[step - 2], before);
    diagonal.push(dot(x, next));
    const [following, length] = normalised(metric, addScaled(next, -diagonal[step - 1], s));
    lengths.push(length);
    [before, s, x] = [s, next, following];
    const isLast = !(length > 0) || step === MOST_STEPS;
    if (step % 3 !== 0 && !isLast) continue;
    const [top, bottom] = [diagonal, diagonal.map((entry) => -entry)].map((own) =>
      upperEnd(own, lengths, growth),
    );
    const slack = Math.max(metric.slack, LEAST_SLACK) * Math.max(top.bound, bottom.bound);
    const range = {
      lower: -bottom.bound - slack,
      upper: top.bound + slack,
      least: -bottom.value,
      largest: top.value,
    };
    // Negating the diagonal alone negates the matrix, but for every other entry's sign in a vector.
    if (isLast || isSharp(range))
      return { range, weights: bottom.vector.map((weight, j) => (j % 2 ? -weight : weight)) };
  }
}

/** The largest Ritz pair, and a bound beyond which log p exceeds `growth`. It is NaN after an overflow. */
function upperEnd(
  diagonal: readonly number[],
  lengths: readonly number[],
  growth: number,
): { value: number; vector: Float64Array; bound: number } {
  const scale = largestMagnitude(diagonal) + largestMagnitude(lengths);
  const { value, vector } = largestOfTridiagonal(diagonal, lengths.slice(0, -1));
  if (!(scale > 0 && scale < Infinity)) return { value, vector, bound: 0 * scale };
  const isBeyond = (bound: number): boolean => isBeyondSpectrum(bound, diagonal, lengths, growth);
  let gap = 1e-12 * scale;
  while (gap < Infinity && !isBeyond(value + gap)) gap *= 16;
  for (const factor of [4, 2, 2 ** 0.5, 2 ** 0.25, 2 ** 0.125])
    if (isBeyond(value + gap / factor)) gap /= factor;
  return { value, vector, bound: value + gap };
}

export function eigenRange(
  metric: Metric,
  form: Form,
  isSharp: (range: EigenRange) => boolean,
): EigenRange {
  return lanczos(metric, form, isSharp).range;
}

/** Both ends, each within a `share` of the largest eigenvalue's magnitude. */
export function wholeRange(metric: Metric, form: Form, share: number): EigenRange {
  return eigenRange(
    metric,
    form,
    ({ lower, upper, least, largest }) =>
      Math.max(upper - largest, least - lower) <= share * Math.max(largest, -least),
  );
}

/** A bound from above, within a `share` of the largest eigenvalue, which is positive. */
export function largestEigenvalue(metric: Metric, form: Form, share: number): number {
  return eigenRange(metric, form, ({ upper, largest }) => upper <= (1 + share) * largest).upper;
}

/** A bound from below, within a `share` of the least eigenvalue, and a unit vector near that one's. */
export function leastEigenpair(
  metric: Metric,
  form: Form,
  share: number,
  negligible = 0,
): { lower: number; vector: Float64Array } {
  const kept: Float64Array[] = [];
  const isSharp = ({ lower, least }: EigenRange): boolean =>
    least - lower <= share * Math.abs(least) + negligible;
  const { range, weights } = lanczos(metric, form, isSharp, kept);
  const s = new Float64Array(kept[0].length);
  kept.forEach((own, j) => addScaled(s, weights[j], own));
  return { lower: range.lower, vector: normalised(metric, s)[0] };
}
