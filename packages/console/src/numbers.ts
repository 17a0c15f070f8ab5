// Numbers as text. An interval only ever widens on its way to the screen.
import { rounded } from '@ritz/expression';
import type { Bounded, MeshError, ModelSummary, Point } from '@ritz/model';
import { leadingPlace, roundAt } from '@ritz/model/rounding';
import { unitOf } from '@ritz/model/units';

const MOST_DIGITS = 12;

/** For labels and inputs, which promise nothing. */
export function formatNumber(value: number, digits = 4): string {
  return write(rounded(value, digits));
}

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** Two digits, rounded up. */
export function formatBound(bound: number): string {
  return write(roundAt(bound, leadingPlace(bound) - 1, 'up'));
}

/** The value to the digits that its bound and its mesh support, and a bound that covers that rounding too. */
export function formatBounded(
  { value, bound, meshError = 0 }: Bounded & MeshError,
  digits = MOST_DIGITS,
): Record<keyof Bounded, string> {
  const place = lastPlace(Math.abs(value), Math.max(bound, meshError), digits);
  const shown = roundAt(value, place, 'nearest');
  // No decimal here is the double that stands for it, least of all a subnormal one.
  const gap = Number.EPSILON * (Math.abs(shown) + 2 * bound) + 4 * Number.MIN_VALUE;
  const shift = shown === value ? 0 : Math.abs(shown - value) + gap;
  return { value: write(shown), bound: formatBound(bound + shift) };
}

export function formatInterval({ lower, upper }: { lower: number; upper: number }): string {
  const place = lastPlace(Math.max(Math.abs(lower), Math.abs(upper)), upper - lower, MOST_DIGITS);
  return `[${write(roundAt(lower, place, 'down'))}, ${write(roundAt(upper, place, 'up'))}]`;
}

/** Writes as ≈0 what is under 1e-250: the allowance for underflow, which is all the bound that an exact zero has. */
export function tidy(text: string): string {
  return text.replace(/-?[\d.]+e-(2[5-9]\d|3\d\d)/g, '≈0');
}

export function formatTime(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

export function titleWithUnit(name: string, unit?: string): string {
  return unit ? `${name} (${unit})` : name;
}

export function axisTitle(model: ModelSummary, name: string): string {
  return titleWithUnit(name, unitOf(model, name));
}

/** `k = 0.5, angle = 1`. */
export function formatPoint(point: Point): string {
  return Object.entries(point)
    .map(([name, value]) => `${name} = ${formatNumber(value)}`)
    .join(', ');
}

/** A number in a box, moved by one in the last place that was written. */
export function nudge(text: string, direction: number): string {
  const [, decimals = '', exponent = '0'] = /^[^.e]*\.?(\d*)e?(.+)?$/i.exec(text) ?? [];
  const place = Number(exponent) - decimals.length;
  const moved = roundAt(Number(text) + direction * 10 ** place, place, 'nearest');
  return /e/i.test(text) ? String(moved) : moved.toFixed(Math.min(decimals.length, 100));
}

function lastPlace(size: number, width: number, digits: number): number {
  const finest = leadingPlace(size) - digits + 1;
  if (width === 0) return finest;
  return size === 0 ? leadingPlace(width) - 1 : Math.max(finest, leadingPlace(width) - 1);
}

function write(value: number): string {
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  return isPlain ? String(value) : value.toExponential().replace('e+', 'e');
}
