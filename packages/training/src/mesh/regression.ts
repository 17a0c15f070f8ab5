// Short polynomials through scattered data.
import { addScaled, divideBy, dot, norm } from '@ritz/linalg';
import { MOST_FACTORS, type Smooth } from '@ritz/model';

/** A query pays for every term. */
const MOST_TERMS = 12;
/** A term is taken if it leaves no more than this share of the misfit on data that were left out. */
const GAIN = 0.9;
/** A term that the others nearly give would make the fit wild between the data. */
const LEAST_NEW = 0.02;

export interface Regression {
  readonly smooth: Smooth;
  /** At each point, what the fit would give if that point were left out. */
  readonly unseen: Float64Array;
}

/**
 * Weighted least squares. It starts from a constant, and adds a product of coordinates at a time for
 * as long as that predicts better, or until the weighted misfit is `enough`.
 */
export function fitPolynomial(
  xs: readonly Float64Array[],
  ys: ArrayLike<number>,
  weights: Float64Array,
  enough: number,
): Regression {
  const count = xs.length;
  const columnOf = (axes: readonly number[]): Float64Array =>
    weights.map((weight, k) => axes.reduce((product, axis) => product * xs[k][axis], weight));
  const residual = weights.map((weight, k) => weight * ys[k]);
  const leverage = new Float64Array(count);
  /** Each is a unit vector, and is the column of `terms` with these weights. */
  const basis: { vector: Float64Array; mix: Float64Array }[] = [];
  const terms: Smooth['terms'] = [];
  const candidates = new Map<string, Candidate>();
  const offer = (axes: number[]): void => {
    const key = axes.sort((a, b) => a - b).join();
    if (axes.length > MOST_FACTORS || candidates.has(key)) return;
    const vector = columnOf(axes);
    const own = { axes, vector, mix: new Float64Array(MOST_TERMS), length: norm(vector) };
    for (const old of basis) takeOut(own, old);
    candidates.set(key, own);
  };
  const misfitWith = ({ vector, length }: Candidate): number => {
    const square = dot(vector, vector);
    if (!(square > (LEAST_NEW * length) ** 2)) return Infinity;
    const share = dot(vector, residual) / square;
    let sum = 0;
    for (let k = 0; k < count; k++)
      sum += leftOut(residual[k] - share * vector[k], leverage[k] + vector[k] ** 2 / square) ** 2;
    return sum;
  };

  offer([]);
  let misfit = Infinity;
  while (terms.length < Math.min(MOST_TERMS, 3 + count / 8) && misfit > count * enough ** 2) {
    let [best, least] = [undefined as Candidate | undefined, GAIN * misfit];
    for (const candidate of candidates.values()) {
      const own = misfitWith(candidate);
      if (own < least) [best, least] = [candidate, own];
    }
    if (best === undefined) break;
    misfit = least;
    const { axes } = best;
    const length = norm(best.vector);
    best.mix[terms.push({ weight: 0, axes }) - 1] = 1;
    const next = {
      vector: divideBy(best.vector.slice(), length),
      mix: divideBy(best.mix.slice(), length),
    };
    const share = dot(next.vector, residual);
    terms.forEach((term, j) => (term.weight += share * next.mix[j]));
    addScaled(residual, -share, next.vector);
    next.vector.forEach((entry, k) => (leverage[k] += entry ** 2));
    basis.push(next);
    for (const candidate of candidates.values()) takeOut(candidate, next);
    for (const axis of xs[0].keys()) {
      offer([...axes, axis]);
      if (axes.length === 0) offer([axis, axis]);
    }
  }
  return {
    smooth: { terms },
    unseen: weights.map((w, k) => ys[k] - leftOut(residual[k], leverage[k]) / w),
  };
}

/** A term's column, less its part in the terms taken so far. `length` is the whole column's. */
interface Candidate {
  readonly axes: number[];
  readonly vector: Float64Array;
  readonly mix: Float64Array;
  readonly length: number;
}

function takeOut(from: Candidate, unit: Pick<Candidate, 'vector' | 'mix'>): void {
  const share = dot(unit.vector, from.vector);
  addScaled(from.vector, -share, unit.vector);
  addScaled(from.mix, -share, unit.mix);
}

function leftOut(residual: number, leverage: number): number {
  return residual / Math.max(1 - leverage, 0.01);
}
