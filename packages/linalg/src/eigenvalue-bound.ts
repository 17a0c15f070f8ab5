import { addScaled, divideBy, dot, norm } from './dense/vector.ts';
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
 * An upper bound of a symmetric operator's largest eigenvalue λ > 0, at most `factor` times too large,
 * or undefined if that takes too many steps. `apply` overwrites a vector with its image, and `known`
 * is a bound to improve on.
 *
 * Lanczos's vector k is p_k(B) v_0 for a polynomial that rises beyond the Ritz values. It has unit
 * length, so p_k(λ) times v_0's component along λ's eigenvector is at most 1.
 * The vectors need not be orthogonal for that.
 */
export function boundLargestEigenvalue(
  order: number,
  apply: (x: Float64Array) => void,
  factor: number,
  known = Infinity,
): number | undefined {
  let v = randomStart(order);
  const mostGrowth = norm(v) / LEAST_COMPONENT;
  divideBy(v, norm(v));
  let [before, next] = [0, 1].map((): Float64Array => new Float64Array(order));
  const diagonal: number[] = [];
  const beside: number[] = [];
  const isAbove = (t: number): boolean => {
    let growth = 1;
    for (let k = 0, pivot = 1; k < diagonal.length; k++) {
      pivot = t - diagonal[k] - (k > 0 ? beside[k - 1] * (beside[k - 1] / pivot) : 0);
      if (!(pivot > 0)) return false;
      growth *= pivot / beside[k];
    }
    return growth > mostGrowth;
  };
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
