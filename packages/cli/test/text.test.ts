import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatBound } from '../src/text.ts';

it.each([
  [0, '0'],
  [1.2e-7, '1.2e-7'],
  [1.2001e-7, '1.3e-7'],
  [9.91, '1.0e+1'],
])('shows the bound %d as %s', (bound, text) => {
  expect(formatBound(bound)).toBe(text);
});

it('shows no bound smaller than it is, nor much larger', () => {
  const bounds = fc.double({ min: 1e-300, max: 1e300, noNaN: true });
  const holds = (bound) =>
    Number(formatBound(bound)) >= bound && Number(formatBound(bound)) < 1.11 * bound;
  fc.assert(fc.property(bounds, holds), { seed: 1, numRuns: 2000 });
});
