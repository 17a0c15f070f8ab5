import { addScaled, divideBy, dot, largestMagnitude, norm } from './dense/vector.ts';
import { largestOfTridiagonal } from './lanczos.ts';
import { seededRandom } from './random.ts';

/** `randomStart` has less than this along a given direction with a chance of under 3e-10. */
export const LEAST_COMPONENT = 1e-10;
const MOST_STEPS = 80;

export function randomStart(order: number): Float64Array {
  const random = seededRandom(order);
  const x = new Float64Array(order);
  for (let i = 0; i < order; i++) x[i] = random() - 0.5;
  return x;
}

/**
 * Whether Lanczos's steps prove every eigenvalue to lie under t. `lengths` has one entry for each step,
 * and `logGrowth` is minus the logarithm of the first vector's least share along an eigenvector.
 *
 * Vector k has unit length, and is p(M) times the first, p being the tridiagonal matrix's characteristic
 * polynomial over the product of the lengths. So an eigenvalue λ whose eigenvector is a share c of the first
 * vector has |p(λ)| ≤ 1/c, and beyond the Ritz values |p| only grows. That needs no orthogonality.
 * See van Dorsselaer, Hochstenbach and van der Vorst, "Computing probabilistic bounds for extreme
 * eigenvalues of symmetric matrices with the Lanczos method".
 */
export function isBeyondSpectrum(
  t: number,
  diagonal: readonly number[],
  lengths: readonly number[],
  logGrowth: number,
): boolean {
  const scale = largestMagnitude(diagonal) + largestMagnitude(lengths);
  let log = 0;
  for (let j = 0, ratio = 0; j < diagonal.length; j++) {
    const pivot = (t - diagonal[j]) / scale - ratio;
    if (!(pivot > 0)) return false;
    // A length that is all round-off could have been larger.
    const length = lengths[j] / scale;
    log += Math.log(pivot / (length + 64 * Number.EPSILON));
    ratio = (length * length) / pivot;
  }
  return log >= logGrowth;
}

/**
 * An upper bound of a symmetric operator's largest eigenvalue λ > 0, at most `factor` times too large,
 * or undefined if that takes too many steps. `apply` overwrites a vector with its image, and `known`
 * is a bound to improve on.
 */
export function boundLargestEigenvalue(
  order: number,
  apply: (x: Float64Array) => void,
  factor: number,
  known = Infinity,
): number | undefined {
  let v = randomStart(order);
  const logGrowth = Math.log(norm(v) / LEAST_COMPONENT);
  divideBy(v, norm(v));
  let [before, next] = [0, 1].map((): Float64Array => new Float64Array(order));
  const diagonal: number[] = [];
  const beside: number[] = [];
  const isAbove = (t: number): boolean => isBeyondSpectrum(t, diagonal, beside, logGrowth);
  while (diagonal.length < MOST_STEPS) {
    next.set(v);
    apply(next);
    addScaled(next, -(beside.at(-1) ?? 0), before);
    const entry = dot(v, next);
    diagonal.push(entry);
    beside.push(norm(addScaled(next, -entry, v)));
    let below = largestOfTridiagonal(diagonal, beside.slice(0, -1)).value;
    let above = factor * below;
    if (above >= known) return known;
    if (below > 0 && isAbove(above)) {
      for (let halving = 0; halving < 5; halving++) {
        const middle = (below + above) / 2;
        if (isAbove(middle)) above = middle;
        else below = middle;
      }
      return above;
    }
    if (!(beside.at(-1)! > 0)) break;
    [before, v, next] = [v, divideBy(next, beside.at(-1)!), before];
  }
  return undefined;
}
