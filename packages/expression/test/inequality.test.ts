import { expect, it } from 'vitest';
import { readInequality } from '../src/index.ts';

it.each([
  ['t <= 0.85', { expression: 't', max: 0.85 }],
  ['t≥-1e-3', { expression: 't', min: -0.001 }],
  ['2 > a + b', { expression: 'a + b', max: 2 }],
  ['3 >= t >= 1', { expression: 't', min: 1, max: 3 }],
  ['a >= b - c', { expression: 'b - c - (a)', max: 0 }],
])('reads %s', (text, meaning) => expect(readInequality(text)).toEqual(meaning));

it.each(['t', 't = 1', 't <=', '1 <= t >= 2', 'a < b < c'])('refuses %s', (text) => {
  expect(() => readInequality(text)).toThrow(/is not of the form/);
});
