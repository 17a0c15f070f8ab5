import createClient, { type Client } from 'openapi-fetch';
import { bodyOf, throwOnFailure } from './transport.ts';
import type * as Api from './types.ts';
import { waitFor, type WaitOptions } from './wait.ts';

export interface ClientOptions {
  /** The server's address, such as `http://127.0.0.1:8080`. It may end in a proxy's path. */
  readonly url: string;
  /** For a server that has API keys. */
  readonly key?: string;
  /** In place of the global `fetch`. */
  readonly fetch?: (request: Request) => Promise<Response>;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
}

export interface JobOptions extends CallOptions {
  /** A URL that is sent the job, once that has ended. */
  readonly webhook?: string;
}

/** What to train: a built-in problem, or a document (an object, or YAML text) with its files. */
export type JobRequest =
  | { readonly example: string; readonly training?: Api.TrainingOptions }
  | {
      readonly problem: Api.ProblemDocument | string;
      /** The content of each file, by the name that it has in the document. */
      readonly files?: Readonly<Record<string, string | Uint8Array | Blob>>;
    };

const PAGE = { limit: 1000 };

/**
 * A Ritz server. The methods are named as the operations of openapi.yaml are, and throw a
 * `RitzError` if a request fails. `ref` is a model's id, an alias, or a name, which means its newest model.
 */
export class RitzClient {
  /** Every route by its path, with all its options and forms. It throws as the methods do. */
  readonly http: Client<Api.paths>;
  readonly url: string;

  constructor({ url, key, fetch }: ClientOptions) {
    // The error that fetch would give holds the key.
    if (key && !/^[!-~]+$/.test(key)) throw new TypeError('an API key is one word, in ASCII');
    this.url = url.replace(/\/+$/, '');
    const headers = key ? { authorization: `Bearer ${key}` } : {};
    this.http = createClient<Api.paths>({ baseUrl: this.url, headers, fetch });
    this.http.use(throwOnFailure(this.url));
  }

  /** Starts training. `waitForJob` follows it. */
  submitJob(request: JobRequest, options?: JobOptions): Promise<Api.Job> {
    if (!('files' in request && request.files)) {
      const body = request as Api.Schemas['Submission'];
      return this.read(this.http.POST('/v1/jobs', { ...forJob(options), body }));
    }
    const { problem, files, ...others } = request;
    const form = new FormData();
    const text = typeof problem === 'string' ? problem : JSON.stringify(problem);
    form.append('problem', new Blob([text]), 'problem');
    for (const [name, content] of Object.entries(files)) {
      form.append('file', new Blob([content as BlobPart]), name);
    }
    // The server refuses these by name, which is better than dropping them here.
    for (const [name, value] of Object.entries(others)) form.append(name, JSON.stringify(value));
    return this.read(this.http.POST('/v1/jobs', { ...forJob(options), body: form as never }));
  }

  /** Trains a model's stored document again, as a new version. */
  retrain(
    ref: string,
    body: { training?: Api.TrainingOptions } = {},
    options?: JobOptions,
  ): Promise<Api.Job> {
    return this.read(
      this.http.POST('/v1/models/{ref}/retrain', { ...about(ref, forJob(options)), body }),
    );
  }

  getJob(id: string, options?: CallOptions): Promise<Api.Job> {
    return this.read(this.http.GET('/v1/jobs/{id}', { ...options, params: { path: { id } } }));
  }

  cancelJob(id: string, options?: CallOptions): Promise<Api.Job> {
    return this.read(this.http.DELETE('/v1/jobs/{id}', { ...options, params: { path: { id } } }));
  }

  /**
   * Gives the job once it has succeeded, and throws a `JobError` if it fails or is cancelled.
   * It outlasts a minute in which the server is busy or away.
   */
  async waitForJob(job: Api.Job | string, options: WaitOptions = {}): Promise<Api.Job> {
    const id = typeof job === 'string' ? job : job.id;
    const getJob = (): Promise<Api.Job> => this.getJob(id, { signal: options.signal });
    return waitFor(typeof job === 'string' ? await getJob() : job, getJob, options);
  }

  /** All of them, newest first. */
  listJobs(options?: CallOptions): Promise<Api.Job[]> {
    return this.readPages((params) => this.http.GET('/v1/jobs', { ...options, params }));
  }

  /** All of them, by name. */
  listExamples(options?: CallOptions): Promise<Api.Example[]> {
    return this.readPages((params) => this.http.GET('/v1/examples', { ...options, params }));
  }

  /** All of them, or the versions of one `name`; newest first. */
  listModels({ name, ...options }: CallOptions & { name?: string } = {}): Promise<
    Api.ModelSummary[]
  > {
    return this.readPages(({ query }) =>
      this.http.GET('/v1/models', { ...options, params: { query: { ...query, name } } }),
    );
  }

  listAliases(options?: CallOptions): Promise<Api.Alias[]> {
    return this.readPages((params) => this.http.GET('/v1/aliases', { ...options, params }));
  }

  getAlias(alias: string, options?: CallOptions): Promise<Api.Alias> {
    return this.read(
      this.http.GET('/v1/aliases/{alias}', { ...options, params: { path: { alias } } }),
    );
  }

  /** Makes an alias mean the model that `ref` means now, until it is moved again. */
  setAlias(alias: string, ref: string, options?: CallOptions): Promise<Api.Alias> {
    const request = { ...options, params: { path: { alias } }, body: { model: ref } };
    return this.read(this.http.PUT('/v1/aliases/{alias}', request));
  }

  async deleteAlias(alias: string, options?: CallOptions): Promise<void> {
    await this.read(
      this.http.DELETE('/v1/aliases/{alias}', { ...options, params: { path: { alias } } }),
    );
  }

  /** The document that the model was trained from. */
  getDocument(ref: string, options?: CallOptions): Promise<Api.ProblemDocument> {
    return this.read(this.http.GET('/v1/models/{ref}/document', about(ref, options)));
  }

  getModel(ref: string, options?: CallOptions): Promise<Api.ModelSummary> {
    return this.read(this.http.GET('/v1/models/{ref}', about(ref, options)));
  }

  async deleteModel(ref: string, options?: CallOptions): Promise<void> {
    await this.read(this.http.DELETE('/v1/models/{ref}', about(ref, options)));
  }

  /** The model's file. With `source: false` it holds no document, mesh or fields. */
  async exportModel(
    ref: string,
    { source, ...options }: CallOptions & { source?: boolean } = {},
  ): Promise<Uint8Array> {
    const request = {
      ...options,
      params: { path: { ref }, query: { source } },
      parseAs: 'arrayBuffer',
    } as const;
    return new Uint8Array(await this.read(this.http.GET('/v1/models/{ref}/file', request)));
  }

  /** The bytes of an FMI 2.0 unit, for a model with time. */
  async exportFmu(
    ref: string,
    fmu: Api.FmuRequest = {},
    options?: CallOptions,
  ): Promise<Uint8Array> {
    const parameters = Object.entries(fmu.parameters ?? {})
      .map((pair) => pair.join(':'))
      .join();
    const query = { ...fmu, parameters, outputs: fmu.outputs?.join() };
    const request = {
      ...options,
      params: { path: { ref }, query },
      parseAs: 'arrayBuffer',
    } as const;
    return new Uint8Array(await this.read(this.http.GET('/v1/models/{ref}/fmu', request)));
  }

  importModel(file: Uint8Array | Blob, options?: CallOptions): Promise<Api.ModelSummary> {
    const headers = { 'content-type': 'application/octet-stream' };
    const request = { ...options, headers, body: '', bodySerializer: () => file };
    return this.read(this.http.POST('/v1/models', request));
  }

  solve(ref: string, body: Api.Query, options?: CallOptions): Promise<Api.SolveAnswer> {
    return this.read(this.http.POST('/v1/models/{ref}/solve', { ...about(ref, options), body }));
  }

  gradient(
    ref: string,
    body: Api.GradientQuery,
    options?: CallOptions,
  ): Promise<Api.GradientAnswer> {
    return this.read(this.http.POST('/v1/models/{ref}/gradient', { ...about(ref, options), body }));
  }

  errorBound(ref: string, body: Api.Query, options?: CallOptions): Promise<Api.ErrorBoundAnswer> {
    const request = { ...about(ref, options), body };
    return this.read(this.http.POST('/v1/models/{ref}/error-bound', request));
  }

  field(ref: string, body: Api.FieldQuery, options?: CallOptions): Promise<Api.FieldAnswer> {
    const reply = this.http.POST('/v1/models/{ref}/field', { ...about(ref, options), body });
    return this.read(reply) as Promise<Api.FieldAnswer>;
  }

  sweep(ref: string, body: Api.SweepQuery, options?: CallOptions): Promise<Api.SweepAnswer> {
    const reply = this.http.POST('/v1/models/{ref}/sweep', { ...about(ref, options), body });
    return this.read(reply) as Promise<Api.SweepAnswer>;
  }

  optimize(
    ref: string,
    body: Api.OptimizeRequest,
    options?: CallOptions,
  ): Promise<Api.OptimizeAnswer> {
    return this.read(this.http.POST('/v1/models/{ref}/optimize', { ...about(ref, options), body }));
  }

  pareto(ref: string, body: Api.ParetoRequest, options?: CallOptions): Promise<Api.ParetoAnswer> {
    return this.read(this.http.POST('/v1/models/{ref}/pareto', { ...about(ref, options), body }));
  }

  simulate(
    ref: string,
    body: Api.SimulateRequest,
    options?: CallOptions,
  ): Promise<Api.SimulateAnswer> {
    const reply = this.http.POST('/v1/models/{ref}/simulate', { ...about(ref, options), body });
    return this.read(reply) as Promise<Api.SimulateAnswer>;
  }

  stateSpace(
    ref: string,
    body: Api.StateSpaceRequest,
    options?: CallOptions,
  ): Promise<Api.StateSpace> {
    return this.read(
      this.http.POST('/v1/models/{ref}/state-space', { ...about(ref, options), body }),
    );
  }

  calibrate(
    ref: string,
    body: Api.CalibrateRequest,
    options?: CallOptions,
  ): Promise<Api.CalibrateAnswer> {
    const request = { ...about(ref, options), body };
    return this.read(this.http.POST('/v1/models/{ref}/calibrate', request));
  }

  uncertainty(
    ref: string,
    body: Api.UncertaintyRequest,
    options?: CallOptions,
  ): Promise<Api.UncertaintyAnswer> {
    const request = { ...about(ref, options), body };
    return this.read(this.http.POST('/v1/models/{ref}/uncertainty', request));
  }

  /** Starts a job that solves the full problem. The report is the finished job's `verification`. */
  verify(ref: string, body: Api.VerificationRequest = {}, options?: JobOptions): Promise<Api.Job> {
    const request = { ...about(ref, forJob(options)), body };
    return this.read(this.http.POST('/v1/models/{ref}/verifications', request));
  }

  /** Starts a job that answers a long query. `waitForJob` follows it, and `getAnswer` gives its answer. */
  submitStudy(ref: string, body: Api.StudyRequest, options?: JobOptions): Promise<Api.Job> {
    const request = { ...about(ref, forJob(options)), body };
    return this.read(this.http.POST('/v1/models/{ref}/studies', request));
  }

  /** Of a study that has succeeded. Name the answer's type, as in `getAnswer<OptimizeAnswer>(id)`. */
  getAnswer<Answer extends Api.StudyAnswer>(id: string, options?: CallOptions): Promise<Answer> {
    const request = { ...options, params: { path: { id } } };
    return this.read(this.http.GET('/v1/jobs/{id}/answer', request)) as Promise<Answer>;
  }

  private read<Data>(reply: Promise<{ data?: Data }>): Promise<Data> {
    return bodyOf(this.url, reply);
  }

  private async readPages<Item>(
    get: (params: {
      query: { cursor?: string };
    }) => Promise<{ data?: { items: Item[]; next: string | null } }>,
  ): Promise<Item[]> {
    const items: Item[] = [];
    let cursor: string | undefined;
    do {
      const page = await this.read(get({ query: { ...PAGE, cursor } }));
      items.push(...page.items);
      cursor = page.next ?? undefined;
    } while (cursor !== undefined);
    return items;
  }
}

function forJob({ webhook, ...options }: JobOptions = {}): CallOptions & {
  headers?: Record<string, string>;
} {
  return webhook === undefined ? options : { ...options, headers: { 'webhook-url': webhook } };
}

function about(
  ref: string,
  options?: CallOptions,
): { signal?: AbortSignal; params: { path: { ref: string } } } {
  return { ...options, params: { path: { ref } } };
}
