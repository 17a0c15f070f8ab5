import { randomUUID } from 'node:crypto';
import { InputError, quote } from '@ritz/errors';
import type { Alias } from '@ritz/model';
import { isModelId } from '@ritz/schema';
import type { Store } from '@ritz/storage';
import { inBatches, pagesOf } from './batches.ts';
import * as layout from './layout.ts';

const ALIAS_FORMAT = 1;
/** One page of a store's listing. */
export const MOST_ALIASES = 1000;
/** A hold that is older was left by a process that died. */
const HOLD_MILLISECONDS = 60_000;

/** The aliases in a store. Each is one object, so a reader sees it before a move or after. */
export class AliasRecords {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async get(alias: string): Promise<Alias | undefined> {
    const bytes = await this.#store.get(layout.aliasKey(alias));
    const record = bytes && decode(bytes);
    if (!bytes || record) return record;
    throw new InputError(
      `the alias ${quote(alias)} is damaged, or of a newer release: set it again, or delete it`,
    );
  }

  /** True also of one that cannot be read. */
  async has(alias: string): Promise<boolean> {
    return (await this.#store.get(layout.aliasKey(alias))) !== undefined;
  }

  async count(): Promise<number> {
    return (await this.#store.list(layout.ALIASES)).keys.length;
  }

  /** By alias. One that cannot be read is left out. */
  async list(): Promise<Alias[]> {
    const found: Alias[] = [];
    for await (const keys of pagesOf(this.#store, layout.ALIASES)) {
      await inBatches(keys, async (key) => {
        const bytes = await this.#store.get(key);
        const record = bytes && decode(bytes);
        if (record) found.push(record);
      });
    }
    return found.sort((a, b) => (a.alias < b.alias ? -1 : 1));
  }

  put(record: Alias): Promise<void> {
    const text = JSON.stringify({ version: ALIAS_FORMAT, ...record });
    return this.#store.put(layout.aliasKey(record.alias), new TextEncoder().encode(text));
  }

  delete(alias: string): Promise<void> {
    return this.#store.delete(layout.aliasKey(alias));
  }

  /** While `action` runs, the model counts as having an alias. */
  async holding<Result>(id: string, action: () => Promise<Result>): Promise<Result> {
    const key = `${layout.holdFolder(id)}${Date.now()}-${randomUUID()}`;
    await this.#store.put(key, new Uint8Array(0));
    try {
      return await action();
    } finally {
      await this.#store.delete(key).catch(() => {});
    }
  }

  /** Why a model must stay, if it must. A hold ends only once its alias is written, so holds are read first. */
  async claimOn(id: string): Promise<string | undefined> {
    const folder = layout.holdFolder(id);
    const { keys } = await this.#store.list(folder);
    const isHeld = keys.some(
      (key) => Date.now() - parseInt(key.slice(folder.length)) < HOLD_MILLISECONDS,
    );
    const holder = (await this.list()).find(({ model }) => model === id);
    if (holder) return `the alias ${quote(holder.alias)} means it; move or delete that alias first`;
    return isHeld ? 'an alias is being moved to it' : undefined;
  }
}

function decode(bytes: Uint8Array): Alias | undefined {
  try {
    const { version, ...record } = JSON.parse(new TextDecoder().decode(bytes)) as Alias & {
      version: number;
    };
    return version === ALIAS_FORMAT && isModelId(record.model) ? record : undefined;
  } catch {
    return undefined;
  }
}
