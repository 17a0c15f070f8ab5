import { closed } from '@ritz/model';
import Type, { type TSchema } from 'typebox';

const USUAL_LIMIT = 100;

export const PageQuery = Type.Object(
  {
    cursor: Type.Optional(Type.String({ description: 'The `next` of the page before.' })),
    limit: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: 1000,
        description: `The most items wanted. Default: ${USUAL_LIMIT}.`,
      }),
    ),
  },
  closed,
);

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export function pageOf<Item extends TSchema>(
  item: Item,
): Type.TObject<{ items: Type.TArray<Item>; next: Type.TUnion<[Type.TString, Type.TNull]> }> {
  return Type.Object({
    items: Type.Array(item),
    next: Type.Union([Type.String(), Type.Null()], {
      description: 'The cursor of the next page; null on the last.',
    }),
  });
}

/** A page of a whole list, which is in the order of its keys. */
export function pageAfter<Item>(
  all: readonly Item[],
  keyOf: (item: Item) => string,
  { cursor = '', limit }: { cursor?: string; limit: number },
): { items: Item[]; next?: string } {
  const rest = all.filter((item) => keyOf(item) > cursor);
  return {
    items: rest.slice(0, limit),
    next: rest.length > limit ? keyOf(rest[limit - 1]) : undefined,
  };
}

/** Answers a list route from a source of pages. An empty cursor asks for the first. */
export async function readPage<Item>(
  { cursor, limit = USUAL_LIMIT }: { cursor?: string; limit?: number },
  list: (options: { cursor?: string; limit: number }) => Promise<{ items: Item[]; next?: string }>,
): Promise<Page<Item>> {
  const { items, next = null } = await list({ cursor: cursor || undefined, limit });
  return { items, next };
}
