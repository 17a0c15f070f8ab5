import { setTimeout as sleep } from 'node:timers/promises';
import { ConflictError, InputError, quote } from '@ritz/errors';
import type { Alias, ModelFile, ModelSummary } from '@ritz/model';
import { checkModelFile, openModelFile } from '@ritz/online';
import { checkModelName, isModelId } from '@ritz/schema';
import type { Store } from '@ritz/storage';
import { AliasRecords, MOST_ALIASES } from './aliases.ts';
import { BATCH, deleteAll, inBatches } from './batches.ts';
import * as layout from './layout.ts';
import { decodeManifest, encodeManifest, type Manifest } from './manifest.ts';

const NOTHING = new Uint8Array(0);
/** A change waits no longer for its announcement. */
const ANNOUNCING_MS = 1000;

/**
 * The models in a store. It keeps nothing in memory and needs no lock, so any number of processes
 * can share a store, and any of them may die between two writes.
 */
export class Catalog {
  readonly #store: Store;
  readonly #aliases: AliasRecords;
  readonly #announce: () => Promise<void>;

  /** `onChange` is called after a model or an alias has changed. Readers must outlive its failure. */
  constructor(store: Store, onChange: () => Promise<void> = async () => {}) {
    this.#store = store;
    this.#aliases = new AliasRecords(store);
    this.#announce = () =>
      Promise.race([onChange().catch(() => {}), sleep(ANNOUNCING_MS, undefined, { ref: false })]);
  }

  /**
   * Checks a model file and stores it. Its name then means this model, so adding an older file
   * again rolls the name back. That also mends a damaged copy in the store. But a model that was
   * made `from` another takes the name only from that one, and is otherwise the next newest version.
   */
  async add(bytes: Uint8Array, from?: string): Promise<ModelSummary> {
    const { id, summary } = await checkModelFile(bytes, 'the model file');
    await this.checkNameIsFree(summary.name);
    await this.#store.put(layout.fileKey(id), bytes);
    const earlier = await this.#manifest(id).catch(ignoreUnreadable);
    const [newest] = (await this.#entries(layout.ORDER, undefined, 1)).entries;
    const holder = from && (await this.#newestCalled(summary.name));
    const keeper = holder && ![from, id].includes(holder) && (await this.#manifest(holder));
    const entry = keeper ? layout.entryAfter(id, keeper.entry) : layout.newEntry(id, newest);
    const manifest = { entry, summary };
    for (const key of entryKeys(manifest)) await this.#store.put(key, NOTHING);
    await this.#store.put(layout.manifestKey(id), encodeManifest(manifest));
    await this.#announce();
    if (earlier && earlier.entry !== manifest.entry)
      await deleteAll(this.#store, entryKeys(earlier));
    return summary;
  }

  async checkNameIsFree(name: string): Promise<void> {
    if (!(await this.#aliases.has(name))) return;
    throw new ConflictError(
      `name: ${quote(name)} is an alias; give the model another name, or delete the alias`,
    );
  }

  /** The id of the model that `ref`, an id, an alias or a name, means now. */
  async resolve(ref: string): Promise<string | undefined> {
    if (isModelId(ref)) return (await this.#isStored(ref)) ? ref : undefined;
    return (await this.#aliases.get(ref))?.model ?? this.#newestCalled(ref);
  }

  alias(alias: string): Promise<Alias | undefined> {
    return this.#aliases.get(alias);
  }

  aliases(): Promise<Alias[]> {
    return this.#aliases.list();
  }

  /** Makes or moves an alias. Gives nothing if there is no such model. */
  async setAlias(alias: string, id: string): Promise<Alias | undefined> {
    checkModelName(alias, 'alias');
    if (!(await this.#aliases.has(alias))) {
      if (await this.#newestCalled(alias)) {
        throw new ConflictError(`${quote(alias)} is the name of a model; choose another alias`);
      }
      if ((await this.#aliases.count()) >= MOST_ALIASES) {
        throw new ConflictError(
          `there are ${MOST_ALIASES} aliases, which is the limit; delete one`,
        );
      }
    }
    // This writes and then reads, and so does a deletion: if they overlap, one sees the other.
    return this.#aliases.holding(id, async () => {
      const summary = await this.summary(id);
      if (!summary) return undefined;
      const record = { alias, model: id, name: summary.name, movedAt: new Date().toISOString() };
      await this.#aliases.put(record);
      await this.#announce();
      return record;
    });
  }

  /** Gives whether there was one. */
  async deleteAlias(alias: string): Promise<boolean> {
    if (!(await this.#aliases.has(alias))) return false;
    await this.#aliases.delete(alias);
    await this.#announce();
    return true;
  }

  async #newestCalled(name: string): Promise<string | undefined> {
    let after: string | undefined;
    do {
      const page = await this.#entries(layout.nameFolder(name), after, BATCH);
      for (const entry of page.entries) {
        // An unreadable manifest throws: the name must not quietly mean an older model. A manifest
        // with a newer entry was added again since the listing, and so is the newest.
        const manifest = await this.#manifest(layout.idOf(entry));
        if (manifest && manifest.entry <= entry) return manifest.summary.id;
      }
      after = page.next;
    } while (after !== undefined);
    return undefined;
  }

  async summary(id: string): Promise<ModelSummary | undefined> {
    return (await this.#manifest(id))?.summary;
  }

  /** The most recently added first. A model whose manifest cannot be read is left out. */
  async list(options: {
    /** Only the versions of this name. */
    name?: string;
    cursor?: string;
    limit: number;
  }): Promise<{ items: ModelSummary[]; next?: string }> {
    const { name, cursor, limit } = options;
    const folder = name === undefined ? layout.ORDER : layout.nameFolder(name);
    if (cursor !== undefined && !layout.isEntry(cursor)) {
      throw new InputError('cursor: not one of this list; pass the "next" of the page before');
    }
    // One model more than asked for shows whether any follow.
    const found: Manifest[] = [];
    let after = cursor;
    do {
      const page = await this.#entries(folder, after, limit + 1 - found.length);
      await inBatches(page.entries, async (entry) => {
        const manifest = await this.#manifest(layout.idOf(entry)).catch(ignoreUnreadable);
        if (manifest?.entry === entry) found.push(manifest);
      });
      after = page.next;
    } while (after !== undefined && found.length <= limit);
    const shown = found.sort((a, b) => (a.entry < b.entry ? -1 : 1)).slice(0, limit);
    const next = found.length > limit ? shown.at(-1)?.entry : undefined;
    return { items: shown.map(({ summary }) => summary), next };
  }

  /** The whole model file, checked, so that a damaged one is never handed on. */
  async file(id: string): Promise<Uint8Array | undefined> {
    const bytes = (await this.#isStored(id))
      ? await this.#store.get(layout.fileKey(id))
      : undefined;
    if (bytes) expectId(await checkModelFile(bytes, `model ${id}`), id);
    return bytes;
  }

  /** Reads only the parts of the model file that are asked for. */
  async open(id: string): Promise<ModelFile | undefined> {
    if (!(await this.#isStored(id))) return undefined;
    const read = async (start: number, end: number): Promise<Uint8Array> => {
      const bytes = await this.#store.get(layout.fileKey(id), { start, end });
      if (bytes) return bytes;
      throw new InputError(`the file of model ${id} is no longer in the store: import it again`);
    };
    try {
      return expectId(await openModelFile(read, `model ${id}`), id);
    } catch (error) {
      if (error instanceof InputError && !(await this.#isStored(id))) return undefined;
      throw error;
    }
  }

  /** Gives whether there was such a model. Its name then means the one added before it. */
  async delete(id: string): Promise<boolean> {
    const bytes = await this.#manifestBytes(id);
    if (!bytes) return false;
    const manifest = await this.#manifest(id).catch(ignoreUnreadable);
    let claim = await this.#aliases.claimOn(id);
    if (claim === undefined) {
      await this.#store.delete(layout.manifestKey(id));
      claim = await this.#aliases.claimOn(id);
      if (claim !== undefined) await this.#store.put(layout.manifestKey(id), bytes);
      await this.#announce();
    }
    if (claim !== undefined) throw new ConflictError(`model ${id} cannot be deleted: ${claim}`);
    await deleteAll(this.#store, [layout.fileKey(id), ...(manifest ? entryKeys(manifest) : [])]);
    return true;
  }

  async #manifestBytes(id: string): Promise<Uint8Array | undefined> {
    return isModelId(id) ? this.#store.get(layout.manifestKey(id)) : undefined;
  }

  /** True also of a model whose manifest is unreadable, which can still be exported and deleted. */
  async #isStored(id: string): Promise<boolean> {
    return (await this.#manifestBytes(id)) !== undefined;
  }

  async #manifest(id: string): Promise<Manifest | undefined> {
    const bytes = await this.#manifestBytes(id);
    return bytes && decodeManifest(bytes, id);
  }

  /** Some entries of `folder`, newest first; fewer than `limit` only if no more follow. */
  async #entries(
    folder: string,
    after: string | undefined,
    limit: number,
  ): Promise<{ entries: string[]; next?: string }> {
    const entries: string[] = [];
    let next = after && folder + after;
    do {
      const page = await this.#store.list(folder, { after: next, limit: limit - entries.length });
      entries.push(...page.keys.map((key) => key.slice(folder.length)).filter(layout.isEntry));
      next = page.next;
    } while (next !== undefined && entries.length < limit);
    return { entries, next: next?.slice(folder.length) };
  }
}

function entryKeys({ entry, summary }: Manifest): string[] {
  return [layout.ORDER + entry, layout.nameFolder(summary.name) + entry];
}

function expectId(file: ModelFile, id: string): ModelFile {
  if (file.id === id) return file;
  throw new InputError(
    `model ${id}: the store holds model ${file.id} in its place; import it again`,
  );
}

function ignoreUnreadable(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}
