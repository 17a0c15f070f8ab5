import type { Catalog } from '@ritz/catalog';
import { quote, unknownName } from '@ritz/errors';
import { type FieldQuery, type FieldSection, type ModelFile, type ModelSummary } from '@ritz/model';
import { openModel, type OpenModel } from '@ritz/operations';
import { storedProblem, type ProblemSource } from '@ritz/problem/document';
import { isModelId } from '@ritz/schema';
import type { CatalogView } from './catalog-view.ts';
import { HttpError } from './http/problem.ts';
import { inTurn } from './in-turn.ts';
import { cachedBytes, LoadingCache, modelBytes, type CacheCounts } from './loading-cache.ts';
import { ModelRefs } from './model-refs.ts';

/** A misspelt name is compared with this many of the newest models' names. */
const SUGGESTED_FROM = 32;

export interface LoadedModel extends OpenModel {
  readonly file: ModelFile;
}

/** Takes a query from its `{ref}` to a model in memory, mostly without touching the store. */
export class ModelCache {
  private readonly refs: ModelRefs;
  private readonly models: LoadingCache<LoadedModel | undefined>;
  private readonly fields: LoadingCache<FieldSection>;

  /** Models and their full-size bases get half of `bytes` each, so neither drives out the other. */
  constructor(
    private readonly catalog: Catalog,
    private readonly view: CatalogView,
    bytes: number,
  ) {
    this.refs = new ModelRefs(view);
    this.models = new LoadingCache(bytes / 2, (loaded) =>
      loaded ? modelBytes(loaded.file.model, loaded) : 0,
    );
    this.fields = new LoadingCache<FieldSection>(bytes / 2, cachedBytes);
  }

  get counts(): Record<'model' | 'field', CacheCounts> {
    return { model: this.models.counts, field: this.fields.counts };
  }

  /** What `ask` gives for a model. */
  query(ref: string, ask: (model: LoadedModel) => unknown): Promise<unknown> {
    const id = this.refs.peek(ref);
    const loaded = id === undefined ? undefined : this.models.peek(id);
    return loaded ? inTurn(() => ask(loaded)) : this.load(ref).then(ask);
  }

  load(ref: string): Promise<LoadedModel> {
    return this.find(ref, (id) =>
      this.models.get(id, async () => {
        const file = await this.catalog.open(id);
        if (file) this.refs.prefetch(file.summary.name);
        return file && { file, ...openModel(file) };
      }),
    );
  }

  /** Of a local model, only what the query's cell needs. */
  loadField({ file, answers }: LoadedModel, query: FieldQuery): Promise<FieldSection> {
    const cell = answers.cellOf(query);
    return this.fields.get(`${file.id}/${cell}`, () => file.readField(cell));
  }

  /** It is not kept, since it is large and seldom needed. */
  async source(ref: string): Promise<ProblemSource> {
    return storedProblem((await this.load(ref)).file);
  }

  names(): Promise<string[]> {
    return this.view.names();
  }

  summary(ref: string): Promise<ModelSummary> {
    return this.find(
      ref,
      async (id) => this.models.peek(id)?.file.summary ?? this.catalog.summary(id),
    );
  }

  /** What `read` gives for the model that `ref` means. Throws a 404 if there is none. */
  async find<Value>(ref: string, read: (id: string) => Promise<Value | undefined>): Promise<Value> {
    // The second try is for a name whose model has just been deleted by another replica.
    for (let tries = 0; tries < 2; tries++) {
      const id = await this.refs.resolve(ref);
      if (id === undefined) break;
      const value = await read(id);
      if (value !== undefined) return value;
      this.view.forget(ref);
      this.refs.forget(id);
    }
    throw await this.notFound(ref);
  }

  /** Tells of a name or an alias that has just changed, so that this shows here at once. */
  added(name: string, id?: string): void {
    this.view.forget(name);
    this.refs.expect(name, id);
  }

  /** For a change, which must not go by a remembered meaning of the name. */
  async resolveAfresh(ref: string): Promise<string> {
    const id = await this.catalog.resolve(ref);
    if (id === undefined) throw await this.notFound(ref);
    return id;
  }

  /** Gives the id of the model that was deleted. */
  async delete(ref: string): Promise<string> {
    const id = await this.resolveAfresh(ref);
    try {
      await this.catalog.delete(id);
    } finally {
      this.view.forget(id);
      this.refs.forget(id);
      this.added(ref);
      this.models.delete(id);
      this.fields.deleteUnder(id);
    }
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
