// What the schemas of requests and answers are made of.
import Type, { type TArray, type TNumber, type TRecord, type TSchema } from 'typebox';

/** What callers send is closed, so that a misspelt key is an error and not a silent default. */
export const closed = { additionalProperties: false } as const;

export function byName<Item extends TSchema>(item: Item): TRecord<'^.*$', Item> {
  return Type.Record(Type.String(), item);
}

export function numbers(description: string): TArray<TNumber> {
  return Type.Array(Type.Number(), { description });
}
