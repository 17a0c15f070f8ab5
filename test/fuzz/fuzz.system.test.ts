import { expect, it } from 'vitest';
import { fuzz, TARGET_NAMES } from './fuzz.ts';

const COUNT = 3000;

it.each(TARGET_NAMES)('%s give a result or an InputError', async (target) => {
  const { read, refused, faults } = await fuzz(target, 1, COUNT);
  expect(faults).toEqual([]);
  expect(read + refused).toBe(COUNT);
  // Input that is always refused, or never, would try little.
  expect(Math.min(read, refused)).toBeGreaterThan(COUNT / 50);
});
