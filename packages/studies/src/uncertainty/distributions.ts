import { InputError } from '@ritz/errors';
import { clamp, type Parameter } from '@ritz/expression';
import { checkInRange, type Distribution } from '@ritz/model';
import { special } from '../special.ts';
import { normalQuantile } from './normal-quantile.ts';

/** With less of its probability in the range, a distribution was not meant for this parameter. */
const LEAST_INSIDE = 1e-6;

interface Law {
  /** The probability of a value below x, and its inverse. */
  below(x: number): number;
  quantile(share: number): number;
}

/** A distribution, given that its value is in the parameter's range. */
export interface Truncated {
  readonly outside: number;
  quantile(share: number): number;
}

export function truncate(parameter: Parameter, distribution: Distribution): Truncated {
  const { name, min, max } = parameter;
  const law = lawOf(distribution, `parameters.${name}.${Object.keys(distribution)[0]}`);
  if (typeof law === 'number') {
    const value = checkInRange(parameter, law, 'parameters');
    return { outside: 0, quantile: () => value };
  }
  const first = law.below(min);
  const inside = law.below(max) - first;
  if (!(inside >= LEAST_INSIDE)) {
    throw new InputError(
      `parameters.${name}: the distribution lies outside the range from ${min} to ${max}; check its numbers and their unit`,
    );
  }
  return {
    outside: 1 - inside,
    quantile: (share) => clamp(law.quantile(first + share * inside), min, max),
  };
}

/** One with no spread is a number. */
function lawOf(distribution: Distribution, field: string): Law | number {
  const { normal, lognormal, uniform, triangular } = distribution;
  if (normal) return normal.sd === 0 ? normal.mean : normalLaw(normal.mean, normal.sd);
  if (lognormal) {
    if (lognormal.sigma === 0) return lognormal.median;
    const { below, quantile } = normalLaw(Math.log(lognormal.median), lognormal.sigma);
    return {
      below: (x) => (x > 0 ? below(Math.log(x)) : 0),
      quantile: (share) => Math.exp(quantile(share)),
    };
  }
  const { min, max } = (uniform ?? triangular)!;
  if (min > max) throw new InputError(`${field}: min is ${min}, above max, ${max}; swap them`);
  const mode = triangular?.mode ?? min;
  if (mode < min || mode > max)
    throw new InputError(`${field}: mode is ${mode}; give one from min to max, ${min} to ${max}`);
  if (min === max) return min;
  const { below, quantile } = uniform ? FLAT : peakedAt((mode - min) / (max - min));
  return {
    below: (x) => (x <= min ? 0 : x >= max ? 1 : below((x - min) / (max - min))),
    quantile: (share) => min + (max - min) * quantile(share),
  };
}

function normalLaw(mean: number, sd: number): Law {
  const { normal } = special();
  return {
    // jStat's series has no value at an infinite argument.
    below: (x) => normal.cdf(clamp((x - mean) / sd, -40, 40), 0, 1),
    quantile: (share) => mean + sd * normalQuantile(share),
  };
}

const FLAT: Law = { below: (t) => t, quantile: (share) => share };

/** The triangle over the unit interval. */
function peakedAt(mode: number): Law {
  return {
    below: (t) => (t < mode ? t ** 2 / mode : 1 - (1 - t) ** 2 / (1 - mode)),
    quantile: (share) =>
      share < mode ? Math.sqrt(share * mode) : 1 - Math.sqrt((1 - share) * (1 - mode)),
  };
}
