import type { Catalog } from '@ritz/catalog';
import { StoreUnavailableError } from '@ritz/storage';
import { LRUCache } from 'lru-cache';

// The age of what is known of a ref, in milliseconds, decides how a request for it is served.
/** Up to this age, the store is not asked. */
const FRESH = 1000;
/** Up to this age, it is asked but not waited for, so a ref in steady use never waits. */
const USABLE = 2000;
/** Past that, it is waited for this long. */
const PATIENCE = 1000;
/** Once the store has failed to answer, it is not waited for until it does, or for this long. */
const OUTAGE = 10_000;

const MOST_REFS = 10_000;

interface Meaning {
  readonly id: string;
  askedAt: number;
  /** This process has cause to think that the ref has changed. */
  doubted: boolean;
}

/** The id that each `{ref}` means. While the store is lost, a ref keeps the meaning that it had. */
export class ModelRefs {
  private readonly known = new LRUCache<string, Meaning>({ max: MOST_REFS });
  private readonly lookups = new Map<string, Promise<string | undefined>>();
  private failedAt = -Infinity;

  constructor(private readonly catalog: Pick<Catalog, 'resolve'>) {}

  /** The id, if it can be had without waiting. */
  peek(ref: string): string | undefined {
    const meaning = this.known.get(ref);
    if (!meaning || meaning.doubted) return undefined;
    const now = performance.now();
    const age = now - meaning.askedAt;
    if (age < FRESH) return meaning.id;
    void this.lookUp(ref);
    return age < USABLE || now - this.failedAt < OUTAGE ? meaning.id : undefined;
  }

  async resolve(ref: string): Promise<string | undefined> {
    const id = this.peek(ref);
    if (id !== undefined) return id;
    const meaning = this.known.get(ref);
    const lookup = this.lookUp(ref);
    if (!meaning || meaning.doubted) return lookup;
    let timer: NodeJS.Timeout | undefined;
    const impatience = new Promise<string>((resolve) => {
      timer = setTimeout(() => {
        this.failedAt = performance.now();
        resolve(meaning.id);
      }, PATIENCE);
    });
    return Promise.race([lookup, impatience]).finally(() => clearTimeout(timer));
  }

  /** Learns what `ref` means, in the background, in case the store is lost before it is asked for. */
  prefetch(ref: string): void {
    if (!this.known.has(ref)) void this.lookUp(ref);
  }

  /** Makes the next request for `name` wait for the store, unless it is known to mean `id`. */
  expect(name: string, id?: string): void {
    const meaning = this.known.peek(name);
    if (meaning && meaning.id === id) return;
    if (meaning) meaning.doubted = true;
    this.lookups.delete(name);
  }

  /** For a model that is gone. */
  forget(id: string): void {
    const refs = [...this.known].filter(([, meaning]) => meaning.id === id);
    for (const [ref] of refs) this.known.delete(ref);
    this.lookups.clear();
  }

  /** Callers share a lookup, and need not handle its failure. One that was dropped stores nothing. */
  private lookUp(ref: string): Promise<string | undefined> {
    const running = this.lookups.get(ref);
    if (running) return running;
    const askedAt = performance.now();
    const settle = (): boolean => this.lookups.get(ref) === lookup && this.lookups.delete(ref);
    const lookup: Promise<string | undefined> = this.catalog.resolve(ref).then(
      (id) => {
        this.failedAt = -Infinity;
        if (!settle()) return id;
        if (id === undefined) this.known.delete(ref);
        else for (const key of [id, ref]) this.known.set(key, { id, askedAt, doubted: false });
        return id;
      },
      (error: unknown) => {
        settle();
        const meaning = this.known.peek(ref);
        if (!meaning || !(error instanceof StoreUnavailableError)) {
          this.known.delete(ref);
          throw error;
        }
        this.failedAt = meaning.askedAt = performance.now();
        meaning.doubted = false;
        return meaning.id;
      },
    );
    lookup.catch(() => {});
    this.lookups.set(ref, lookup);
    return lookup;
  }
}
