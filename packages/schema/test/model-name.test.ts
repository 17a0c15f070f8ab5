import { InputError } from '@ritz/errors';
import { expect, test } from 'vitest';
import { checkModelName, isModelId } from '../src/index.ts';

const id = '0123456789abcdef'.repeat(2);

test('an id is exactly 32 lower-case hexadecimal digits', () => {
  expect(isModelId(id)).toBe(true);
  expect([id.toUpperCase(), id.slice(1), `${id}0`, `${id}\n`].filter(isModelId)).toEqual([]);
});

test.each(['a', 'Fin_2.v-1', '3d', 'x'.repeat(64), id.slice(1)])('%j is a name', (name) => {
  expect(() => checkModelName(name)).not.toThrow();
});

test.each(['', '..', '-a', 'a/b', 'a b', 'a\n', 'é', 'x'.repeat(65), id, id.toUpperCase()])(
  '%j is no name',
  (name) => {
    expect(() => checkModelName(name)).toThrow(InputError);
  },
);
