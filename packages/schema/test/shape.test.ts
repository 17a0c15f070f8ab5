import { FieldError } from '@ritz/errors';
import fc from 'fast-check';
import Type from 'typebox';
import Value from 'typebox/value';
import { describe, expect, test } from 'vitest';
import { checkShape } from '../src/index.ts';

const closed = { additionalProperties: false };
const Query = Type.Object(
  {
    parameters: Type.Record(Type.String(), Type.Number()),
    size: Type.Optional(Type.Integer({ minimum: 1, maximum: 9 })),
    method: Type.Optional(Type.Enum(['auto', 'bfgs'])),
    terms: Type.Optional(
      Type.Array(Type.Union([Type.Number(), Type.String({ pattern: '^k' })]), { minItems: 1 }),
    ),
    source: Type.Optional(
      Type.Union([
        Type.Object({ problem: Type.String() }, closed),
        Type.Object({ example: Type.String(), seed: Type.Optional(Type.Number()) }, closed),
      ]),
    ),
  },
  closed,
);
const check = (value) => checkShape(Query, value, 'body');

describe('checkShape', () => {
  test('returns a fitting value itself', () => {
    const value = { parameters: { k: 1 }, terms: [1, 'k'], size: undefined };
    expect(check(value)).toBe(value);
  });

  test.each([
    [null, 'null'],
    [true, 'true'],
    ['1', 'the string "1"'],
    [NaN, 'NaN'],
    [Infinity, 'Infinity'],
    [[1], 'a list'],
  ])('takes %j for no number', (k, shown) => {
    expect(() => check({ parameters: { k } })).toThrow(
      `body: parameters.k: must be a number, not ${shown}`,
    );
  });

  test.each([
    [{ size: 0 }, 'size: must be at least 1, not 0'],
    [{ size: 1.5 }, 'size: must be a whole number, not 1.5'],
    [{ method: 'bgfs' }, 'method: must be "auto" or "bfgs", not the string "bgfs"'],
    [{ terms: [] }, 'terms: must not be empty'],
    [{ terms: [1, null] }, 'terms[1]: must be a number or a string, not null'],
    [{ terms: ['x'] }, 'terms[0]: must match pattern'],
    [{ source: { example: 'a', sed: 1 } }, 'source: unknown key "sed"; did you mean "seed"?'],
    [{ parameters: { 'a b': null } }, 'parameters["a b"]: must be a number'],
    [{ parameters: undefined }, 'body: the key "parameters" is missing'],
    [JSON.parse('{"__proto__": 1}'), 'unknown key "__proto__"'],
  ])('words the fault in %j', (change, message) => {
    expect(() => check({ parameters: {}, ...change })).toThrow(message);
  });

  test('reports a misspelt key, not the missing one that it causes', () => {
    expect(() => check({ paramters: {} })).toThrow(
      'body: unknown key "paramters"; did you mean "parameters"?',
    );
  });

  test('gives the path of the field', () => {
    expect(() => check({ parameters: {}, terms: [1, null] })).toThrow(
      expect.objectContaining({ path: ['terms', 1] }),
    );
  });

  test('explains every value that does not fit', () => {
    const keys = fc.constantFrom(...Object.keys(Query.properties));
    const values = fc.oneof(fc.anything(), fc.dictionary(keys, fc.anything({ maxDepth: 1 })));
    fc.assert(
      fc.property(values, (value) => {
        fc.pre(!Value.Check(Query, value));
        expect(() => check(value)).toThrow(FieldError);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
