// A draft's files, in the browser's database. Each set has a key of its own, so tabs cannot mix theirs up.
import { delMany, get, keys, set } from 'idb-keyval';

/** Older sets are dropped. */
const MOST_SETS = 8;

export type Files = ReadonlyMap<string, Blob>;

/** Gives the set's key, or nothing if the browser would not keep it. */
export async function keepFiles(files: Files, replaced?: string): Promise<string | undefined> {
  const key = `ritz.files.${Date.now()}.${Math.random()}`;
  try {
    await set(key, files);
    const all = (await keys<string>()).filter((own) => own.startsWith('ritz.files.')).sort();
    // Another tab may have started from the set that this replaces, so that goes only when room is short.
    if (all.length > MOST_SETS) await delMany([replaced ?? all[0]]);
    return key;
  } catch {
    return undefined;
  }
}

export async function keptFiles(key: string): Promise<Files> {
  return (await get<Files>(key).catch(() => undefined)) ?? new Map();
}
