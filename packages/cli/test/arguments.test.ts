import { expect, it } from 'vitest';
import { parsePoint } from '../src/arguments.ts';

it('reads a point', () => {
  expect(parsePoint(['k=0.5', 'μ=-1E-3', 'n=.25'])).toEqual({ k: 0.5, μ: -0.001, n: 0.25 });
});

it.each(['k', 'k=', '=1', 'k=0,5', 'k=0x10', 'k=Infinity', 'k=1e999', 'k=true'])(
  'refuses %s',
  (word) => {
    expect(() => parsePoint([word])).toThrow(`"${word}" is not of the form NAME=NUMBER`);
  },
);

it('refuses a parameter that is given twice', () => {
  expect(() => parsePoint(['k=1', 'k=2'])).toThrow('"k" is given twice');
});
