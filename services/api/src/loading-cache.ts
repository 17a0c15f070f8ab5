import { LRUCache } from 'lru-cache';

/** What any entry is taken to cost beside its arrays. It also bounds how many there are. */
const ENTRY_BYTES = 256 * 1024;

/**
 * The most recently used values, up to a total size. Callers that miss at the same time share one
 * load. A failure is not kept, nor `undefined`. A value over the total is kept alone, since loading
 * it for each request would take as much memory and far more time.
 */
export class LoadingCache<Value> {
  private readonly loading = new Map<string, Promise<Value>>();
  private readonly loaded: LRUCache<string, Promise<Value>>;

  constructor(
    private readonly mostBytes: number,
    private readonly sizeOf: (value: Value) => number,
  ) {
    this.loaded = new LRUCache({ maxSize: mostBytes });
  }

  get bytes(): number {
    return this.loaded.calculatedSize;
  }

  get(key: string, load: () => Promise<Value>): Promise<Value> {
    return this.loaded.get(key) ?? this.loading.get(key) ?? this.start(key, load);
  }

  delete(key: string): void {
    this.loaded.delete(key);
  }

  private start(key: string, load: () => Promise<Value>): Promise<Value> {
    const loading = load()
      .then((value) => {
        const size = Math.min(this.sizeOf(value) + ENTRY_BYTES, this.mostBytes);
        if (value !== undefined) this.loaded.set(key, loading, { size });
        return value;
      })
      .finally(() => this.loading.delete(key));
    this.loading.set(key, loading);
    return loading;
  }
}

/** The bytes of all the typed arrays within plain data. */
export function bytesIn(data: unknown): number {
  if (ArrayBuffer.isView(data)) return data.byteLength;
  if (typeof data !== 'object' || data === null) return 0;
  return Object.values(data).reduce<number>((sum, part) => sum + bytesIn(part), 0);
}
