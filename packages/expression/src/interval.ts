/** A closed set of reals. Every operation here rounds outwards, so it never loses a value. */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export const ALL_REALS: Interval = { lower: -Infinity, upper: Infinity };

/** Covers the error of one operation of `Math`, which is under one unit in the last place. */
export const LIBRARY_ROUNDING = 4 * Number.EPSILON;

/** The smallest interval that holds the exact values of which these are the rounded ones. */
export function hull(...values: number[]): Interval {
  const lower = Math.min(...values);
  const upper = Math.max(...values);
  if (Number.isNaN(lower)) return ALL_REALS;
  return {
    lower: lower * (1 - Math.sign(lower) * LIBRARY_ROUNDING),
    upper: upper * (1 + Math.sign(upper) * LIBRARY_ROUNDING),
  };
}

export function contains(x: Interval, value: number): boolean {
  return x.lower <= value && value <= x.upper;
}

export function isBounded(x: Interval): boolean {
  return Number.isFinite(x.lower) && Number.isFinite(x.upper);
}

/** The part of x inside `domain`, or the nearest end of `domain` if there is none. */
export function clip(x: Interval, domain: Interval): Interval {
  const clamp = (value: number): number => Math.min(Math.max(value, domain.lower), domain.upper);
  return { lower: clamp(x.lower), upper: clamp(x.upper) };
}

export function addIntervals(a: Interval, b: Interval): Interval {
  return hull(a.lower + b.lower, a.upper + b.upper);
}

export function negateInterval(x: Interval): Interval {
  return { lower: -x.upper, upper: -x.lower };
}

export function multiplyIntervals(a: Interval, b: Interval): Interval {
  return hull(a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper);
}

export function divideIntervals(a: Interval, b: Interval): Interval {
  if (contains(b, 0)) return ALL_REALS;
  return hull(a.lower / b.lower, a.lower / b.upper, a.upper / b.lower, a.upper / b.upper);
}

export function isInteger(x: Interval): boolean {
  return x.lower === x.upper && Number.isInteger(x.lower);
}

/** a^b. Unless b is one integer, only the part of a that is not negative counts. */
export function powerOfIntervals(a: Interval, b: Interval): Interval {
  if (isInteger(b)) {
    const ends = [a.lower ** b.lower, a.upper ** b.lower];
    if (!contains(a, 0) || b.lower === 0) return hull(...ends);
    return b.lower < 0 ? ALL_REALS : hull(0, ...ends);
  }
  const { lower, upper } = clip(a, { lower: 0, upper: Infinity });
  return hull(lower ** b.lower, lower ** b.upper, upper ** b.lower, upper ** b.upper);
}
