/** A page of keys in ascending byte order. `next` is set when more follow: pass it as `after`. */
export interface KeyPage {
  readonly keys: string[];
  readonly next?: string;
}

/**
 * Objects under slash-separated keys. An object is visible whole or not at all. A store that
 * cannot be reached throws `StoreUnavailableError`, within seconds.
 */
export interface Store {
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** The object, or its bytes from `start` up to `end` (fewer if it ends first); undefined if absent. */
  get(key: string, range?: { start: number; end: number }): Promise<Uint8Array | undefined>;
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
