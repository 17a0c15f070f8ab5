import { addScaled } from '@ritz/linalg';

export type Solve = (b: Float64Array) => Float64Array;

export interface Equations {
  /** Undefined where the state has no meaning. */
  residual(x: Float64Array): Float64Array | undefined;
  /** The inverse of the Jacobian, unless that is singular. */
  factor(x: Float64Array): Solve | undefined;
  norm(step: Float64Array): number;
  /** What a step is small beside. */
  scale(x: Float64Array): number;
}

const MOST_STEPS = 80;
const TOLERANCE = 1e-12;
/** A step under this share of the state that does not help is the residual's round-off. */
const ROUNDING = 1e-8;
/** A factor is kept while each step is under this share of the one before. */
const KEEP = 0.15;
const LEAST_RATE = 0.01;
const LEAST_SHARE = 1e-4;
/** For a solution that is zero: the scale is never under this share of the start's. */
const LEAST_SCALE = 1e-3;

/**
 * Newton's method, damped until the next step by the same factor is shorter (Deuflhard's natural
 * monotonicity). Undefined if it does not converge. `first` is the factor at the start, if known.
 */
export function newton(
  equations: Equations,
  start: Float64Array,
  first?: Solve,
): Float64Array | undefined {
  const least = LEAST_SCALE * equations.scale(start);
  let [x, residual, solve] = [start, equations.residual(start), first];
  let step: Float64Array | undefined;
  let rate = 1;
  for (let k = 0; residual && k < MOST_STEPS; k++) {
    const isFresh = step === undefined;
    if (isFresh && (k > 0 || !solve)) solve = equations.factor(x);
    if (solve === undefined) break;
    const whole: Float64Array = step ?? solve(residual);
    const [length, scale] = [equations.norm(whole), Math.max(equations.scale(x), least)];
    if (!(length < Infinity)) break;
    // Steps by a kept factor shrink at a known rate, which tells what this one leaves.
    const left = isFresh ? length : length * Math.max(rate, LEAST_RATE);
    if (left <= TOLERANCE * scale) return addScaled(x.slice(), -1, whole);
    step = undefined;
    for (let share = 1; ; share /= 2) {
      const trial = addScaled(x.slice(), -share, whole);
      const own = equations.residual(trial);
      const next = own && solve(own);
      const ratio = next ? equations.norm(next) / length : Infinity;
      if (next && length <= ROUNDING * scale && ratio > KEEP && (isFresh || ratio > 0.5))
        return trial;
      if (ratio <= 1 - share / 4) {
        [x, residual] = [trial, own];
        if (share === 1 && ratio <= KEEP) [step, rate] = [next, ratio];
        break;
      }
      if (!isFresh) break;
      if (share < LEAST_SHARE) return undefined;
    }
  }
  return undefined;
}
