import type { Store } from '@ritz/storage';

/** How many requests one call has in flight at the store. */
export const BATCH = 16;

/** On failure it waits for the requests in flight, so that none lands after the caller's clean-up. */
export async function inBatches<T>(
  items: readonly T[],
  action: (item: T) => Promise<void>,
): Promise<void> {
  for (let start = 0; start < items.length; start += BATCH) {
    const batch = items.slice(start, start + BATCH).map(action);
    await Promise.allSettled(batch);
    await Promise.all(batch);
  }
}

export function deleteAll(store: Store, keys: readonly string[]): Promise<void> {
  return inBatches(keys, (key) => store.delete(key));
}

/** The keys in a folder, a page at a time. */
export async function* pagesOf(store: Store, folder: string): AsyncGenerator<string[]> {
  let after: string | undefined;
  do {
    const page = await store.list(folder, { after });
    yield page.keys;
    after = page.next;
  } while (after !== undefined);
}
