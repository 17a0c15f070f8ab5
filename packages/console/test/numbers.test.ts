import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatBound, formatBounded, formatInterval, nudge, tidy } from '../src/numbers.ts';
import { STEPS, valueAt } from '../src/point.ts';

const number = fc.double({ min: -1e30, max: 1e30, noNaN: true });
const share = fc
  .integer({ min: -18, max: 3 })
  .chain((power) => fc.double({ min: 0, max: 10 ** power, noNaN: true }));

/** A decimal, exactly, in units of 1e-400. */
function exact(text) {
  const [digits, exponent = 0] = String(text).split('e');
  const [whole, fraction = ''] = digits.split('.');
  return BigInt(whole + fraction) * 10n ** BigInt(400 + Number(exponent) - fraction.length);
}

it('writes the digits that a bound supports', () => {
  expect(formatBounded({ value: 0.85575123, bound: 2.31e-5 })).toEqual({
    value: '0.855751',
    bound: '2.4e-5',
  });
  expect(formatBounded({ value: -1234.5678, bound: 20 })).toEqual({ value: '-1235', bound: '21' });
  expect(formatBounded({ value: 8.8, bound: 0 })).toEqual({ value: '8.8', bound: '0' });
  expect(formatInterval({ lower: -0.123456, upper: -0.122111 })).toBe('[-0.1235, -0.1221]');
  expect([0, 0.0991, 1e-7, 3.01e9].map(formatBound)).toEqual(['0', '0.1', '1e-7', '3.1e9']);
});

it('never shows an interval that is narrower than the one given', () => {
  const check = (value, share) => {
    const bound = share * (Math.abs(value) || 1);
    const shown = formatBounded({ value, bound });
    const shift = exact(shown.value) - exact(value);
    expect(exact(shown.bound) >= exact(bound) + (shift < 0n ? -shift : shift)).toBe(true);

    const [lower, upper] = [value, value + bound];
    const [low, high] = formatInterval({ lower, upper }).slice(1, -1).split(', ');
    expect([exact(low) <= exact(lower), exact(high) >= exact(upper)]).toEqual([true, true]);
  };
  fc.assert(fc.property(number, share, check), { seed: 1, numRuns: 2000 });
});

it.each([
  { min: 0.1, max: 0.9, scale: 'linear' },
  { min: -0.45 * Math.PI, max: 0.45 * Math.PI, scale: 'linear' },
  { min: 1e6, max: 1e6 + 1e-3, scale: 'linear' },
  { min: 1e-9, max: 1e3, scale: 'log' },
  { min: 1e-150, max: 1e150, scale: 'log' },
])('gives each stop of a slider its own value in $min to $max', (range) => {
  const values = Array.from({ length: STEPS + 1 }, (_, stop) => valueAt(range, stop / STEPS));
  expect([values[0], values.at(-1)]).toEqual([range.min, range.max]);
  expect(values.slice(1).every((value, k) => value > values[k])).toBe(true);
});

it('shows an allowance for underflow as nearly zero, and nothing larger', () => {
  expect(['9.4e-302', '[-1e-300, 5e-324]', '3e-25', '1e-200'].map(tidy)).toEqual([
    '≈0',
    '[≈0, ≈0]',
    '3e-25',
    '1e-200',
  ]);
});

it('steps a typed number in its last place', () => {
  expect([nudge('0.85', 1), nudge('0.09', 1), nudge('12', -1), nudge('2e-6', 1)]).toEqual([
    '0.86',
    '0.10',
    '11',
    '0.000003',
  ]);
});
