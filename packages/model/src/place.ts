import { leadingPlace, roundAt } from './rounding.ts';
import type { Place } from './schemas/index.ts';

/** Of the largest coordinate. */
const DIGITS = 5;

/** Where a maximum or minimum is, in words. Any other output has none. */
export function describePlace({ at, unknown }: Place): string | undefined {
  if (at === undefined) return unknown === undefined ? undefined : `at unknown ${unknown}`;
  const last = leadingPlace(Math.max(...at.map(Math.abs))) + 1 - DIGITS;
  return `at (${at.map((x) => roundAt(x, last, 'nearest')).join(', ')})`;
}
