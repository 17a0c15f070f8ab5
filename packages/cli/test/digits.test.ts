import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatBound, formatBounded, formatInterval, formatLowerBound } from '../src/digits.ts';

/** A decimal, exactly, in units of 1e-400. */
function exact(text) {
  const [, whole, fraction = '', power = 0] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(text);
  return BigInt(whole + fraction) * 10n ** BigInt(400 + Number(power) - fraction.length);
}
/** 100 digits hold every double of the sizes used here. */
const exactDouble = (value) => exact(value.toPrecision(100));

const magnitudes = fc
  .tuple(
    fc.oneof(fc.double({ min: 1, max: 10, noNaN: true }), fc.constantFrom(1, 9.95, 9.9999999, 1.2)),
    fc.integer({ min: -15, max: 15 }),
  )
  .map(([digits, power]) => Number(`${digits}e${power}`));
const values = fc.tuple(magnitudes, fc.constantFrom(1, -1, 0)).map(([size, sign]) => sign * size);
const RUNS = { seed: 1, numRuns: 3000 };

it.each([
  [0, '0'],
  [1.2e-7, '1.2e-7'],
  [1.2001e-7, '1.3e-7'],
  [9.91, '1.0e+1'],
])('shows the bound %d as %s', (bound, text) => {
  expect(formatBound(bound)).toBe(text);
});

it('shows no bound tighter than it is, nor much looser', () => {
  const bounds = fc.double({ min: 1e-300, max: 1e300, noNaN: true });
  const holds = (bound) => {
    const [upper, lower] = [Number(formatBound(bound)), Number(formatLowerBound(bound))];
    return upper >= bound && upper < 1.11 * bound && lower <= bound && lower > 0.989 * bound;
  };
  fc.assert(fc.property(bounds, holds), RUNS);
});

it.each([
  [0.855751234567, 3.14e-6, '0.8557512 ± 3.2e-6'],
  [-1234.5678, 0.02, '-1234.568 ± 2.1e-2'],
  [0.99999996, 1e-5, '1.000000 ± 1.1e-5'],
  [1e-9, 0.5, '0 ± 5.1e-1'],
  [7.2, 0, '7.2 ± 0'],
])('shows %d ± %d as %s', (value, bound, text) => {
  expect(formatBounded({ value, bound })).toBe(text);
});

it('prints an interval that holds the true one, in exact arithmetic, and is little wider', () => {
  const holds = (value, bound) => {
    const [centre, radius] = formatBounded({ value, bound }).split(' ± ');
    const moved = exact(centre) - exactDouble(value);
    expect(exact(radius)).toBeGreaterThanOrEqual(
      exactDouble(bound) + (moved < 0n ? -moved : moved),
    );
    expect(Number(radius)).toBeLessThan(1.25 * (bound + 2e-16 * Math.abs(value)));
  };
  fc.assert(fc.property(values, magnitudes, holds), RUNS);
});

it('rounds the ends of an interval outwards', () => {
  expect(formatInterval(0.8499912345, 0.8499999999)).toBe('[0.8499912, 0.8500000]');
  const holds = (lower, width) => {
    const upper = lower + width;
    const [low, high] = JSON.parse(formatInterval(lower, upper));
    return low <= lower && high >= upper && high - low <= 1.25 * (upper - lower);
  };
  fc.assert(fc.property(values, magnitudes, holds), RUNS);
});

it('holds for subnormal numbers too', () => {
  const above = (steps) => exact((steps * Number.MIN_VALUE).toPrecision(30)) + 10n ** 50n;
  for (let steps = 1; steps < 300; steps++) {
    const bound = steps * Number.MIN_VALUE;
    expect(exact(formatBound(bound))).toBeGreaterThanOrEqual(above(steps));
    const [centre, radius] = formatBounded({ value: 7 * bound, bound }).split(' ± ');
    expect(exact(centre) + exact(radius)).toBeGreaterThanOrEqual(above(8 * steps));
  }
});

it("shows no digit that the mesh's error leaves in doubt, and still a true bound", () => {
  expect(formatBounded({ value: 0.85452311, bound: 3e-11, meshError: 1.2e-3 })).toBe(
    '0.8545 ± 2.4e-5',
  );
  expect(formatBounded({ value: 0.85452311, bound: 0.02, meshError: 1.2e-3 })).toBe(
    '0.855 ± 2.1e-2',
  );
});
