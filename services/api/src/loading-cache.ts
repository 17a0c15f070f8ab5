import { bytesIn } from '@ritz/model';
import type { OpenModel } from '@ritz/operations';
import { LRUCache } from 'lru-cache';

/** What any entry is taken to cost beside its arrays. It also bounds how many there are. */
const ENTRY_BYTES = 256 * 1024;

export interface CacheCounts {
  readonly bytes: number;
  readonly hits: number;
  readonly loads: number;
}

/**
 * The most recently used values, up to a total size. Callers that miss at the same time share one
 * load. A failure is not kept, nor `undefined`. A value over the total is kept alone, since loading
 * it for each request would take as much memory and far more time.
 */
export class LoadingCache<Value> {
  private readonly loading = new Map<string, Promise<Value>>();
  private readonly loaded: LRUCache<string, { value: Value }>;
  private hits = 0;
  private loads = 0;

  constructor(
    private readonly mostBytes: number,
    private readonly sizeOf: (value: Value) => number,
  ) {
    this.loaded = new LRUCache({ maxSize: mostBytes });
  }

  get counts(): CacheCounts {
    return { bytes: this.loaded.calculatedSize, hits: this.hits, loads: this.loads };
  }

  /** The value, if it is loaded. */
  peek(key: string): Value | undefined {
    const entry = this.loaded.get(key);
    if (entry) this.hits++;
    return entry?.value;
  }

  async get(key: string, load: () => Promise<Value>): Promise<Value> {
    return this.peek(key) ?? this.loading.get(key) ?? this.start(key, load);
  }

  delete(key: string): void {
    this.loaded.delete(key);
  }

  /** Deletes the keys that start with this one and a slash. */
  deleteUnder(key: string): void {
    for (const own of [...this.loaded.keys()]) if (own.startsWith(`${key}/`)) this.delete(own);
  }

  private start(key: string, load: () => Promise<Value>): Promise<Value> {
    this.loads++;
    const loading = load()
      .then((value) => {
        const size = Math.min(this.sizeOf(value), this.mostBytes);
        if (value !== undefined) this.loaded.set(key, { value }, { size });
        return value;
      })
      .finally(() => this.loading.delete(key));
    this.loading.set(key, loading);
    return loading;
  }
}

/** What plain data is taken to cost in a cache. */
export function cachedBytes(data: unknown): number {
  return ENTRY_BYTES + bytesIn(data);
}

/** What a reduced model can cost once it is in use: its evaluator lays the arrays out again, beside its scratch. */
export function modelBytes(model: unknown, { answers }: OpenModel): number {
  return 2 * cachedBytes(model) + (answers.surrogate.scratchBytes ?? 0);
}
