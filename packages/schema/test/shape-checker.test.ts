import Type from 'typebox';
import Value from 'typebox/value';
import { expect, test } from 'vitest';
import { shapeChecker } from '../src/index.ts';

const Point = Type.Record(Type.String(), Type.Number(), { description: 'A point.' });
const Request = Type.Object(
  {
    point: Type.Optional(Point),
    points: Type.Optional(Type.Array(Point, { maxItems: 2 })),
    positive: Type.Optional(Type.Record(Type.String(), Type.Number({ minimum: 0 }))),
    some: Type.Optional(Type.Record(Type.String(), Type.Number(), { minProperties: 1 })),
  },
  { additionalProperties: false },
);

test('the compiled check agrees with the schema about numbers by name', () => {
  const check = shapeChecker(Request, 'body');
  const entries = [1, -1, NaN, Infinity, '1', null, undefined, [1]];
  const points = [{}, [], [1], null, 1, 'a', ...entries.map((b) => ({ a: 1, b }))];
  for (const point of points) {
    const lists = [{ points: [{}, point] }, { points: [{}, {}, point] }];
    for (const value of [{ point }, { positive: point }, { some: point }, { x: point }, ...lists]) {
      if (Value.Check(Request, value)) expect(check(value)).toBe(value);
      else expect(() => check(value)).toThrow(/^body: /);
    }
  }
});
