// Numbers as text. An interval only ever widens on its way to the screen.
import type { Bounded } from '@ritz/model';

type Direction = 'down' | 'up' | 'nearest';

const MOST_DIGITS = 12;

/** For labels and inputs, which promise nothing. */
export function formatNumber(value: number, digits = 4): string {
  return write(Number(value.toPrecision(digits)));
}

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** Two digits, rounded up. */
export function formatBound(bound: number): string {
  return write(round(bound, leadingPlace(bound) - 1, 'up'));
}

/** The value to the digits that its bound supports, and a bound that covers that rounding too. */
export function formatBounded(
  { value, bound }: Bounded,
  digits = MOST_DIGITS,
): Record<keyof Bounded, string> {
  const shown = round(value, lastPlace(Math.abs(value), bound, digits), 'nearest');
  // No decimal here is the double that stands for it, least of all a subnormal one.
  const gap = Number.EPSILON * (Math.abs(shown) + 2 * bound) + 4 * Number.MIN_VALUE;
  const shift = shown === value ? 0 : Math.abs(shown - value) + gap;
  return { value: write(shown), bound: formatBound(bound + shift) };
}

export function formatInterval({ lower, upper }: { lower: number; upper: number }): string {
  const place = lastPlace(Math.max(Math.abs(lower), Math.abs(upper)), upper - lower, MOST_DIGITS);
  return `[${write(round(lower, place, 'down'))}, ${write(round(upper, place, 'up'))}]`;
}

function lastPlace(size: number, width: number, digits: number): number {
  const finest = leadingPlace(size) - digits + 1;
  if (width === 0) return finest;
  return size === 0 ? leadingPlace(width) - 1 : Math.max(finest, leadingPlace(width) - 1);
}

function leadingPlace(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}

/** To a multiple of 10^place, in exact arithmetic on the decimal digits. */
function round(value: number, place: number, direction: Direction): number {
  const [whole, fraction = ''] = value.toExponential().split('e')[0].split('.');
  const dropped = place - leadingPlace(value) + fraction.length;
  if (dropped <= 0) return value;
  const unit = 10n ** BigInt(dropped);
  const digits =
    BigInt(whole + fraction) + { down: 0n, up: unit - 1n, nearest: unit / 2n }[direction];
  const floor = digits / unit - (digits % unit < 0n ? 1n : 0n);
  return Number(`${floor}e${place}`);
}

function write(value: number): string {
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  return isPlain ? String(value) : value.toExponential().replace('e+', 'e');
}
