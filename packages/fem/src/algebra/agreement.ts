// When one function of the parameters may stand for another.
import { collect, type Polynomial } from './polynomial.ts';

/** What agreement needs of an `Algebra`. */
interface Sampled {
  atSamples(p: Polynomial): Float64Array;
  lose(gap: number): void;
}

/** The relative error to which a function must be given by what stands for it. */
export const MERGE_TOLERANCE = 1e-12;
/** Factors this close differ as two roundings of one number do. */
const ROUNDING = 4 * Number.EPSILON;

/**
 * What an error is measured against, at each sample. A function of one sign, such as a
 * conductivity, must keep its digits where it is smallest too.
 */
export function errorScales(values: Float64Array): Float64Array {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => (least > 0 || most < 0 ? Math.abs(value) : Math.max(most, -least)));
}

/**
 * Whether p, which is close to ratio · q in each term, stays so where those terms cancel. If it does,
 * the gap counts as lost.
 */
export function agrees(algebra: Sampled, p: Polynomial, ratio: number, q: Polynomial): boolean {
  const gaps = [...p].flatMap(([key, { factor, atoms }]) => {
    const gap = factor - ratio * q.get(key)!.factor;
    return Math.abs(gap) <= ROUNDING * Math.abs(factor) ? [] : { factor: gap, atoms };
  });
  if (gaps.length === 0) return true;
  const scales = errorScales(algebra.atSamples(p));
  const isClose = algebra
    .atSamples(collect(gaps))
    .every((gap, s) => Math.abs(gap) <= MERGE_TOLERANCE * scales[s]);
  if (isClose) algebra.lose(largestGap(p, ratio, q));
  return isClose;
}

/** The largest share of a term of p by which ratio · q misses it. */
export function largestGap(p: Polynomial, ratio: number, q: Polynomial): number {
  return [...p].reduce(
    (most, [key, { factor }]) =>
      Math.max(most, Math.abs(1 - (ratio * q.get(key)!.factor) / factor)),
    0,
  );
}
