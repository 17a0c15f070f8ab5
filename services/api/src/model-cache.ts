import type { Catalog } from '@ritz/catalog';
import { isModelId, quote, unknownName } from '@ritz/input';
import { Answers, type FieldData, type ModelFile } from '@ritz/model';
import { LRUCache } from 'lru-cache';
import { HttpError } from './http/problem.ts';
import { bytesIn, LoadingCache } from './loading-cache.ts';

/** How long it may take to notice what another replica did to a name or a model. */
const REF_MILLISECONDS = 1000;
const MOST_REFS = 10_000;
/** A misspelt name is compared with this many of the newest models' names. */
const SUGGESTED_FROM = 32;

export interface LoadedModel {
  readonly file: ModelFile;
  readonly answers: Answers;
}

/** Takes a query from its `{ref}` to a model in memory, mostly without touching the store. */
export class ModelCache {
  private readonly ids = new LRUCache<string, Promise<string | undefined>>({
    max: MOST_REFS,
    ttl: REF_MILLISECONDS,
    // Any coarser resolution sets a timer on the query's path.
    ttlResolution: 0,
  });
  private readonly models: LoadingCache<LoadedModel | undefined>;
  private readonly fields: LoadingCache<FieldData>;

  /** Models and their full-size bases get half of `bytes` each, so neither drives out the other. */
  constructor(
    private readonly catalog: Catalog,
    bytes: number,
  ) {
    // The evaluator lays the model's arrays out again for its own use.
    this.models = new LoadingCache(bytes / 2, (loaded) => 2 * bytesIn(loaded?.file.model));
    this.fields = new LoadingCache<FieldData>(bytes / 2, bytesIn);
  }

  get bytes(): number {
    return this.models.bytes + this.fields.bytes;
  }

  load(ref: string): Promise<LoadedModel> {
    return this.find(ref, (id) =>
      this.models.get(id, async () => {
        const file = await this.catalog.open(id);
        return file && { file, answers: new Answers(id, file.model) };
      }),
    );
  }

  loadField({ file }: LoadedModel): Promise<FieldData> {
    return this.fields.get(file.id, () => file.readField());
  }

  /** What `read` gives for the model that `ref` means. Throws a 404 if there is none. */
  async find<Value>(ref: string, read: (id: string) => Promise<Value | undefined>): Promise<Value> {
    // The second try is for a name whose model has just been deleted by another replica.
    for (let tries = 0; tries < 2; tries++) {
      const id = await this.resolve(ref);
      const value = id === undefined ? undefined : await read(id);
      if (value !== undefined) return value;
      this.forget(ref);
      if (id === undefined) break;
    }
    throw await this.notFound(ref);
  }

  /** Makes the next request look `ref` up in the store. */
  forget(ref: string): void {
    this.ids.delete(ref);
  }

  async delete(ref: string): Promise<void> {
    // What cannot be undone does not go by a remembered meaning of the name.
    const id = await this.catalog.resolve(ref);
    if (id === undefined) throw await this.notFound(ref);
    try {
      await this.catalog.delete(id);
    } finally {
      this.ids.clear();
      this.models.delete(id);
      this.fields.delete(id);
    }
  }

  private resolve(ref: string): Promise<string | undefined> {
    const known = this.ids.get(ref);
    if (known) return known;
    const id = this.catalog.resolve(ref);
    this.ids.set(ref, id);
    id.catch(() => this.forget(ref));
    return id;
  }

  private async notFound(ref: string): Promise<HttpError> {
    const newest = isModelId(ref) ? [] : (await this.catalog.list({ limit: SUGGESTED_FROM })).items;
    const names = [...new Set(newest.map(({ name }) => name))].filter((name) => name !== ref);
    return new HttpError(
      404,
      names.length > 0
        ? unknownName('model', ref, names)
        : `there is no model ${quote(ref)}; GET /v1/models lists them`,
    );
  }
}
