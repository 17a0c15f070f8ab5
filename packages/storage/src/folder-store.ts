import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { checkKey, isSegment, PAGE_SIZE } from './keys.ts';
import { readRange } from './read-range.ts';
import { type ByteRange, type KeyPage, type Store, StoreUnavailableError } from './store.ts';

/** Where objects are written before they are renamed into place. No key starts with a dot. */
const STAGING = '.staging';
/** A staged file this old was left by a process that died. */
const ABANDONED_MS = 60 * 60 * 1000;
const MOST_RENAMES = 10;

/** A store whose keys are the paths of files below one folder, which is made when needed. */
export class FolderStore implements Store {
  readonly #root: string;
  #swept = false;

  constructor(folder: string) {
    this.#root = resolve(folder);
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    checkKey(key);
    await this.#use(async () => {
      const staged = join(await this.#staging(), randomUUID());
      try {
        await fs.writeFile(staged, bytes, { flush: true });
        await moveIntoPlace(staged, join(this.#root, key));
      } catch (error) {
        await fs.rm(staged, { force: true });
        throw error;
      }
    });
  }

  async get(key: string, range?: ByteRange): Promise<Uint8Array | undefined> {
    checkKey(key);
    return this.#use(() => readRange(join(this.#root, key), range).catch(ignoreAbsence));
  }

  async delete(key: string): Promise<void> {
    checkKey(key);
    await this.#use(() => fs.unlink(join(this.#root, key)).catch(ignoreAbsence));
    try {
      for (let folder = dirname(key); folder !== '.'; folder = dirname(folder)) {
        await fs.rmdir(join(this.#root, folder));
      }
    } catch {
      // The first folder that is not empty ends the tidying.
    }
  }

  list(prefix: string, options: { after?: string; limit?: number } = {}): Promise<KeyPage> {
    const { after = '', limit = PAGE_SIZE } = options;
    return this.#use(async () => {
      const keys: string[] = [];
      for await (const key of this.#walk('', prefix, after)) {
        if (keys.length === limit) return { keys, next: keys.at(-1) };
        keys.push(key);
      }
      return { keys };
    });
  }

  check(): Promise<void> {
    return this.#use(async () => fs.access(await this.#staging(), fs.constants.W_OK));
  }

  async close(): Promise<void> {}

  /** The wanted keys below `folder` (empty, or ending in a slash), in byte order. */
  async *#walk(folder: string, prefix: string, after: string): AsyncGenerator<string> {
    const entries = await fs
      .readdir(join(this.#root, folder), { withFileTypes: true })
      .catch(ignoreAbsence);
    const paths = (entries ?? [])
      .filter((entry) => isSegment(entry.name))
      .map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''));
    for (const path of paths.sort()) {
      if (!path.endsWith('/')) {
        if (path.startsWith(prefix) && path > after) yield path;
      } else if (path.startsWith(prefix) || prefix.startsWith(path)) {
        if (path > after || after.startsWith(path)) yield* this.#walk(path, prefix, after);
      }
    }
  }

  async #staging(): Promise<string> {
    const staging = join(this.#root, STAGING);
    await fs.mkdir(staging, { recursive: true });
    if (!this.#swept) {
      this.#swept = true;
      await removeAbandoned(staging);
    }
    return staging;
  }

  async #use<T>(action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (cause) {
      const reason = (cause as Error).message;
      throw new StoreUnavailableError(`the data folder cannot be used: ${reason}`, { cause });
    }
  }
}

function ignoreAbsence(error: NodeJS.ErrnoException): undefined {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR' || error.code === 'EISDIR') return;
  throw error;
}

/** Tries again if a concurrent `delete` tidies the target's empty folder away. */
async function moveIntoPlace(staged: string, target: string): Promise<void> {
  for (let renames = 1; ; renames++) {
    try {
      await fs.mkdir(dirname(target), { recursive: true });
      return await fs.rename(staged, target);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'ENOENT' || renames === MOST_RENAMES) throw error;
    }
  }
}

async function removeAbandoned(staging: string): Promise<void> {
  for (const name of await fs.readdir(staging)) {
    const path = join(staging, name);
    const stats = await fs.stat(path).catch(ignoreAbsence);
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS) await fs.rm(path, { force: true });
  }
}
