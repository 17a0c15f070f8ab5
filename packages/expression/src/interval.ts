/** A closed set of reals. Every operation here rounds outwards, so it never loses a value. */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export const ALL_REALS: Interval = { lower: -Infinity, upper: Infinity };

/** Covers the error of one operation of `Math`, which is under one unit in the last place. */
export const LIBRARY_ROUNDING = 4 * Number.EPSILON;

/** Below this, underflow may lose more than a share of a result; it never loses as much as this. */
export const UNDERFLOW = 2 ** -1000;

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

/** As `hull`, where underflow may have spoilt a value. Each comes with the exact one's sign. */
export function hullOfSigned(...results: (readonly [value: number, sign: number])[]): Interval {
  return hull(
    ...results.flatMap(([value, sign]) =>
      Math.abs(value) < UNDERFLOW ? [0, 2 * sign * UNDERFLOW] : value,
    ),
  );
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
  return atCorners(a, b, (x, y) => [x * y, Math.sign(x) * Math.sign(y)]);
}

export function divideIntervals(a: Interval, b: Interval): Interval {
  if (contains(b, 0)) return ALL_REALS;
  return atCorners(a, b, (x, y) => [x / y, Math.sign(x) * Math.sign(y)]);
}

export function isInteger(x: Interval): boolean {
  return x.lower === x.upper && Number.isInteger(x.lower);
}

/** a^b, wherever that is real: the negative part of a counts only if b holds an integer. */
export function powerOfIntervals(a: Interval, b: Interval): Interval {
  const powers = (base: Interval): Interval =>
    atCorners(base, b, (x, y) => [x ** y, x > 0 ? 1 : Math.sign(x) ** y]);
  if (isInteger(b)) {
    const ends = powers(a);
    if (!contains(a, 0) || b.lower === 0) return ends;
    return b.lower < 0
      ? ALL_REALS
      : { lower: Math.min(ends.lower, 0), upper: Math.max(ends.upper, 0) };
  }
  const notNegative = { lower: 0, upper: Infinity };
  const own = powers(clip(a, notNegative));
  if (a.lower >= 0 || Math.floor(b.upper) < b.lower) return own;
  const { upper } = powers(clip(negateInterval(a), notNegative));
  return { lower: -upper, upper: a.upper < 0 ? upper : Math.max(upper, own.upper) };
}

function atCorners(
  a: Interval,
  b: Interval,
  result: (x: number, y: number) => readonly [value: number, sign: number],
): Interval {
  return hullOfSigned(
    result(a.lower, b.lower),
    result(a.lower, b.upper),
    result(a.upper, b.lower),
    result(a.upper, b.upper),
  );
}
