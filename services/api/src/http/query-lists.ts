// Lists and points, as a query string writes them.
import { InputError, quote } from '@ritz/errors';
import type { Point } from '@ritz/model';
import Type from 'typebox';

export const listText = (description: string): Type.TOptional<Type.TString> =>
  Type.Optional(Type.String({ description }));
export const OutputsText = listText('The outputs wanted, between commas.');

type Texts = { parameters?: string; from?: string; outputs?: string };
type Lists = { parameters?: Point; from?: Point; outputs?: string[] };

export function withLists<Query extends Texts>(query: Query): Omit<Query, keyof Texts> & Lists {
  const { parameters, from, outputs, ...rest } = query;
  return {
    ...rest,
    ...(parameters !== undefined && { parameters: parsePoint('parameters', parameters) }),
    ...(from !== undefined && { from: parsePoint('from', from) }),
    ...(outputs !== undefined && { outputs: outputs.split(',').map((name) => name.trim()) }),
  };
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
