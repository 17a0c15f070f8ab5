// Numbers cut to the digits that mean something. What is printed as a bound is still one.
import { clamp, rounded } from '@ritz/expression';
import type { Bounded, MeshError } from '@ritz/model';
import { leadingPlace, roundAt } from '@ritz/model/rounding';
import { withUnit } from '@ritz/model/units';

/** A decimal of more digits may not survive a round trip through a double. */
const MOST_DIGITS = 15;

/** Two digits, rounded up. */
export function formatBound(bound: number): string {
  // A subnormal double may be up to half of this from the decimal that stands for it.
  return bound === 0 ? '0' : outward(bound + Number.MIN_VALUE, 2, 'up').toExponential(1);
}

/** Three digits, rounded down. */
export function formatLowerBound(lower: number): string {
  return outward(lower, 3, 'down').toPrecision(3);
}

/**
 * The value down to the second digit of its bound or of its mesh's error, whichever is larger. The
 * bound grows by what the rounding moved it.
 */
export function formatBounded({ value, bound, meshError = 0 }: Bounded & MeshError): string {
  const doubt = Math.max(bound, meshError);
  if (doubt === 0) return `${value} ± 0`;
  const first = digitsFor(value, doubt);
  // Rounding can carry into a new leading digit.
  const digits = first < 1 || first > MOST_DIGITS ? first : digitsFor(rounded(value, first), doubt);
  const text = digits < 1 ? '0' : digits > MOST_DIGITS ? String(value) : value.toPrecision(digits);
  // The decimal is not quite the double that it is read as, and this sum rounds too.
  const moved = Math.abs(Number(text) - value) + (Number.EPSILON / 2) * Math.abs(Number(text));
  return `${text} ± ${formatBound((bound + moved) * (1 + 4 * Number.EPSILON))}`;
}

/** A statistical estimate, down to the second digit of its error. */
export function formatEstimate(value: number, error: number): string {
  if (value === 0 || error === 0) return String(value);
  return value.toPrecision(clamp(digitsFor(value, error), 1, MOST_DIGITS));
}

/** What follows a value and its unit, if the mesh's error is known and is not zero. */
export function meshNote({ meshError, singular }: MeshError, unit?: string): string[] {
  if (singular) return ['singular: it does not converge as the mesh is refined'];
  return meshError ? [withUnit(`mesh error about ${meshError.toExponential(1)}`, unit)] : [];
}

/** Both ends rounded outwards, at the second digit of the width. */
export function formatInterval(lower: number, upper: number): string {
  const end = (value: number, direction: 'down' | 'up'): string => {
    const digits = Math.max(digitsFor(value, upper - lower), 1);
    if (lower === upper || digits > MOST_DIGITS) return String(value);
    return outward(value, digits, direction).toPrecision(digits);
  };
  return `[${end(lower, 'down')}, ${end(upper, 'up')}]`;
}

function digitsFor(value: number, uncertainty: number): number {
  return value === 0 ? 0 : leadingPlace(value) - leadingPlace(uncertainty) + 2;
}

function outward(value: number, digits: number, direction: 'down' | 'up'): number {
  return Number.isFinite(value)
    ? roundAt(value, leadingPlace(value) - digits + 1, direction)
    : value;
}
