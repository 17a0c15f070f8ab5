import { setTimeout as sleep } from 'node:timers/promises';
import type { Catalog } from '@ritz/catalog';
import { LRUCache } from 'lru-cache';

/** A change whose announcement was lost is seen after this long. */
const POLL_MILLISECONDS = 60_000;
/** If the revision takes longer than this, the store is asked instead. */
const PATIENCE_MILLISECONDS = 250;
const MOST_REFS = 10_000;
/** No ref is empty. */
const ALL_NAMES = '';

/** The catalog's names. The store, which charges for each request, is asked only after a change. */
export class CatalogView {
  private readonly known = new LRUCache<string, { revision: string; value: Promise<unknown> }>({
    max: MOST_REFS,
    ttl: POLL_MILLISECONDS,
  });

  constructor(
    private readonly catalog: Catalog,
    private readonly revision: () => Promise<string>,
  ) {}

  resolve(ref: string): Promise<string | undefined> {
    return ref === ALL_NAMES
      ? Promise.resolve(undefined)
      : this.recall(ref, () => this.catalog.resolve(ref));
  }

  /** Newest first, and then the aliases. */
  names(): Promise<string[]> {
    return this.recall(ALL_NAMES, async () => {
      const names = new Set<string>();
      let cursor: string | undefined;
      do {
        const { items, next } = await this.catalog.list({ cursor, limit: 1000 });
        for (const { name } of items) names.add(name);
        cursor = next;
      } while (cursor !== undefined);
      return [...names, ...(await this.catalog.aliases()).map(({ alias }) => alias)];
    });
  }

  /** For a change that this process has learnt of in another way. */
  forget(ref: string): void {
    this.known.delete(ref);
    this.known.delete(ALL_NAMES);
  }

  private async recall<Value>(key: string, read: () => Promise<Value>): Promise<Value> {
    // The revision is read first, so that a change during `read` outdates its result.
    const revision = await Promise.race([
      this.revision().catch(() => undefined),
      sleep(PATIENCE_MILLISECONDS, undefined, { ref: false }),
    ]);
    const entry = this.known.get(key);
    if (entry && entry.revision === revision) return entry.value as Promise<Value>;
    const value = read();
    if (revision === undefined) this.known.delete(key);
    else this.known.set(key, { revision, value });
    const drop = (): boolean => this.known.peek(key)?.value === value && this.known.delete(key);
    value.then((found) => found ?? drop(), drop);
    return value;
  }
}
