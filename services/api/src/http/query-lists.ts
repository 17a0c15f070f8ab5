// Lists and points, as a query string writes them.
import { InputError, quote } from '@ritz/errors';
import type { Point } from '@ritz/model';
import Type from 'typebox';

export const listText = (description: string): Type.TOptional<Type.TString> =>
  Type.Optional(Type.String({ description }));
export const OutputsText = listText('The outputs wanted, between commas.');

/** The keys that hold names, and those that hold a number for each of some names. */
const NAMES = ['outputs', 'unknown', 'ignore'] as const;
const POINTS = ['parameters', 'from', 'noise', 'start'] as const;

/** Only text is a list: a run's `start` is a number. */
type WithLists<Query> = {
  [Key in keyof Query]: Query[Key] extends string | undefined
    ? Key extends (typeof NAMES)[number]
      ? string[]
      : Key extends (typeof POINTS)[number]
        ? Point
        : Query[Key]
    : Query[Key];
};

export function withLists<Query extends object>(query: Query): WithLists<Query> {
  const read = (key: string, text: unknown): unknown => {
    if (typeof text !== 'string') return text;
    if (NAMES.includes(key as never)) return text.split(',').map((name) => name.trim());
    return POINTS.includes(key as never) ? parsePoint(key, text) : text;
  };
  const entries = Object.entries(query).map(([key, text]) => [key, read(key, text)]);
  return Object.fromEntries(entries) as WithLists<Query>;
}

function parsePoint(field: string, list: string): Point {
  const pairs = list
    .split(',')
    .filter(Boolean)
    .map((pair) => {
      const [name, value = '', more] = pair.split(/[:=]/).map((part) => part.trim());
      if (value !== '' && more === undefined && Number.isFinite(Number(value)))
        return [name, Number(value)] as const;
      throw new InputError(`${field}: ${quote(pair)} is not of the form NAME:NUMBER`);
    });
  const point = Object.fromEntries(pairs);
  if (Object.keys(point).length < pairs.length)
    throw new InputError(`${field}: a name is given twice`);
  return point;
}
