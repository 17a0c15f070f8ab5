// What the document's schemas are made of.
import Type from 'typebox';
import { LIMITS } from './limits.ts';

export const closed = { additionalProperties: false } as const;

export const formula = (description: string): Type.TUnion<[Type.TNumber, Type.TString]> =>
  Type.Union([Type.Number(), Type.String()], { description });

export const Coefficient = formula('A number, or an expression of the parameters.');
export const Datum = formula(
  'A number, or an expression of the parameters and of position. In most of diffusion it may also use `u`.',
);

export const axisymmetric = Type.Optional(
  Type.Boolean({
    description: 'The plane shape is a section of a round body: x is the radius, and y the axis.',
  }),
);

export const fileName = (description: string): Type.TString =>
  Type.String({ minLength: 1, maxLength: 1000, description });

export const perAxis = <T extends Type.TSchema>(item: T, description: string): Type.TArray<T> =>
  Type.Array(item, { minItems: 2, maxItems: 3, description });

export const byName = <T extends Type.TSchema>(
  item: T,
  description: string,
): Type.TOptional<Type.TRecord<'^.*$', T>> =>
  Type.Optional(Type.Record(Type.String(), item, { maxProperties: LIMITS.terms, description }));

const Name = Type.Union([Type.String(), Type.Integer()]);

const Names = Type.Union([
  ...Name.anyOf,
  Type.Array(Name, { minItems: 1, maxItems: LIMITS.terms }),
]);

const PartNames = Type.Union([
  ...Names.anyOf,
  Type.Object(
    { region: Type.Optional(Names), boundary: Type.Optional(Names) },
    { ...closed, description: 'One of these keys, where a region and a boundary have one name.' },
  ),
]);
export type PartNames = Type.Static<typeof PartNames>;

/** One or more regions or boundaries. */
export const partNames = (description: string): typeof PartNames =>
  Type.Union([...PartNames.anyOf], { description });
