import { expect, it } from 'vitest';
import { fuzz, TARGET_NAMES } from './fuzz.ts';

it.each(TARGET_NAMES)('%s give a result or an InputError', async (target) => {
  // A document that is read is meshed and assembled too, which takes far longer.
  const count = target === 'documents' ? 500 : 3000;
  const { read, refused, faults } = await fuzz(target, 1, count);
  expect(faults).toEqual([]);
  expect(read + refused).toBe(count);
  // Input that is always refused, or never, would try little.
  expect(Math.min(read, refused)).toBeGreaterThan(count / 50);
});
