// What the document's schemas are made of.
import Type from 'typebox';

export const closed = { additionalProperties: false } as const;

export const formula = (description: string): Type.TUnion<[Type.TNumber, Type.TString]> =>
  Type.Union([Type.Number(), Type.String()], { description });

export const perAxis = <T extends Type.TSchema>(item: T, description: string): Type.TArray<T> =>
  Type.Array(item, { minItems: 2, maxItems: 3, description });
