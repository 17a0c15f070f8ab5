/** A page of keys in ascending byte order. `next` is set when more follow: pass it as `after`. */
export interface KeyPage {
  readonly keys: string[];
  readonly next?: string;
}

/** The bytes from `start` up to, and not including, `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/**
 * Objects under slash-separated keys (see `checkKey`), none of which may be a folder of another.
 * An object is visible whole or not at all. A store that cannot be reached throws
 * `StoreUnavailableError`, within seconds.
 */
export interface Store {
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** The object, or its bytes from `start` up to `end` (fewer if it ends first); undefined if absent. */
  get(key: string, range?: ByteRange): Promise<Uint8Array | undefined>;
  /** Removing what is absent is no error. */
  delete(key: string): Promise<void>;
  /** The keys that begin with `prefix`: at most `limit`, which is 1,000 unless given. */
  list(prefix: string, options?: { after?: string; limit?: number }): Promise<KeyPage>;
  /** Throws unless the store can be used. */
  check(): Promise<void>;
  close(): Promise<void>;
}

export class StoreUnavailableError extends Error {
  override readonly name: string = 'StoreUnavailableError';
}
