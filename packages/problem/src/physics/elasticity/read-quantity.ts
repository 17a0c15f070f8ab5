import type { FieldPath } from '@ritz/errors';
import type { StructuralQuantity } from '@ritz/fem';
import type { PartNames } from '../../document/fields.ts';
import { fail, type FormulaReader } from '../../document/formulas.ts';
import { DataReader, readNames } from '../../document/read-data.ts';
import { POSITION } from '../../document/symbols.ts';

type Text = number | string;

/** The keys that each quantity of a structure takes beside `factor`. */
export const QUANTITIES = { compliance: [], reaction: ['over', 'along'], mass: ['over'] };

/** Nothing, unless the output is such a quantity. */
export function readStructural(
  entry: { quantity?: string; over?: PartNames; along?: Text[]; factor?: Text },
  path: FieldPath,
  formula: FormulaReader,
): StructuralQuantity[] {
  const { quantity = '', over, along, factor = 1 } = entry;
  if (!Object.hasOwn(QUANTITIES, quantity)) return [];
  const name = quantity as keyof typeof QUANTITIES;
  const keys: readonly string[] = QUANTITIES[name];
  const stray = ['over', 'along', 'from', 'to'].find((key) => key in entry && !keys.includes(key));
  if (stray) fail([...path, stray], `does not go with ${name}; remove it`);
  if (name === 'reaction' && (over === undefined || along === undefined))
    fail(path, 'a reaction needs "over", the supported boundaries, and "along", its direction');
  return [
    {
      ...{ name, path, over: readNames(over, [...path, 'over']) },
      along: along && new DataReader(formula, path, POSITION).vector(along, 'along'),
      factor: new DataReader(formula, path, []).datum(factor, 'factor'),
    },
  ];
}
