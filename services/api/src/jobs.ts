import { hash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  uploadsOf,
  type Task,
  type TaskJob,
  type TaskQueue,
  type TaskResult,
  type Uploads,
} from '@ritz/catalog';
import { InputError, quote } from '@ritz/errors';
import { QueueFullError } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import type { FastifyBaseLogger, FastifyRequest } from 'fastify';
import { HttpError } from './http/problem.ts';
import { LIMITS } from './limits.ts';
import type { ModelCache } from './model-cache.ts';
import type { Policy } from './policy.ts';
import type { JobReply } from './schemas/job.ts';
import { checkWebhook } from './webhooks/call.ts';

/** After this long, a name has its new meaning without being told, even if clocks disagree. */
const NEWS_MILLISECONDS = 60_000;
/** The reply to a cancel waits no longer for the store. */
const TIDYING_MILLISECONDS = 1000;
const FULL_QUEUE_RETRY_SECONDS = 30;

interface SubmittedFiles {
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Of their names and contents. */
  readonly digest: string;
}

/** Jobs as callers see them, each kept in step with its uploads and with the model cache. */
export class Jobs {
  constructor(
    private readonly queue: TaskQueue,
    private readonly uploads: Uploads,
    private readonly models: ModelCache,
    private readonly policy: Policy,
  ) {}

  /**
   * An `Idempotency-Key` decides the job's id, so replicas agree on it with no lock. If this fails,
   * the uploads stay until a worker finds them unclaimed: the job may have been queued even so.
   */
  async submit(
    asked: Task,
    { headers, log }: Pick<FastifyRequest, 'headers' | 'log'>,
    submitted?: SubmittedFiles,
  ): Promise<JobReply> {
    const webhook = headers['webhook-url']?.toString();
    if (webhook !== undefined) checkWebhook(webhook, this.policy.webhooks);
    const wanted = webhook === undefined ? asked : { ...asked, webhook };
    const { queuedJobs } = this.policy;
    const key = headers['idempotency-key']?.toString();
    const id = key === undefined ? randomUUID() : idOfKey(key);
    const fingerprint = key && hash('sha256', JSON.stringify([wanted, submitted?.digest]));
    let job = key === undefined ? undefined : await this.queue.get(id);
    if (!job) {
      const task = fingerprint ? { ...wanted, fingerprint, submission: randomUUID() } : wanted;
      // The queue decides. This only spares the store the uploads of most that it would refuse.
      if ((await this.queue.counts()).queued >= queuedJobs) throw this.full();
      if (submitted) await this.uploads.put(uploadsOf({ id, task }), submitted.files);
      job = await this.queue
        .submit(id, task, queuedJobs, webhook !== undefined)
        .catch((error: unknown) => {
          throw error instanceof QueueFullError ? this.full() : error;
        });
      log.info({ job: id, kind: task.kind }, 'job submitted');
    }
    if (job.task.fingerprint === fingerprint) return this.present(job);
    throw new InputError(
      `Idempotency-Key: it was used for job ${id}, which is another request; choose a new key`,
    );
  }

  async get(id: string): Promise<JobReply> {
    return this.present(found(id, await this.queue.get(id)));
  }

  /** A study's answer, as JSON. */
  async answer(id: string): Promise<Uint8Array> {
    const job = await this.get(id);
    if (job.kind !== 'study')
      throw new HttpError(404, `job ${id} is no study; GET /v1/jobs/${id} has its result`);
    if (job.state !== 'succeeded') {
      const cause = job.error ? `has failed: ${job.error.message}` : `is ${job.state}`;
      throw new HttpError(409, `there is no answer, since job ${id} ${cause}`);
    }
    const answer = await this.uploads.getAnswer(id);
    if (!answer) throw new HttpError(404, `the answer of job ${id} has left the store`);
    return answer;
  }

  async list(page: { cursor?: string; limit: number }): Promise<{
    items: JobReply[];
    next?: string;
  }> {
    const { items, next } = await this.queue.list({ ...page, brief });
    return { items: items.map((job) => this.present(job)), next };
  }

  async cancel(id: string, log: FastifyBaseLogger): Promise<JobReply> {
    const job = this.present(found(id, await this.queue.cancel(id)));
    if (job.state !== 'cancelled') return job;
    log.info({ job: id }, 'job cancelled');
    // A job cancelled while it waits never reaches a worker, which would have done this.
    await Promise.race([
      this.uploads.delete(id).catch((err: unknown) => {
        log.warn({ job: id, err }, 'could not delete the uploads');
      }),
      sleep(TIDYING_MILLISECONDS, undefined, { ref: false }),
    ]);
    return job;
  }

  /** As a list shows it. */
  presentBriefly(job: TaskJob): JobReply {
    return this.present({ ...job, result: job.result && brief(job.result) });
  }

  private present(job: TaskJob): JobReply {
    const { id, state, task, result, error, createdAt, startedAt, finishedAt, notice } = job;
    // Whoever is told of the success may ask for the name next, and must get the new model.
    const name = task.kind === 'train' ? task.document.name : result?.name;
    if (result && name && Date.now() - Date.parse(finishedAt!) < NEWS_MILLISECONDS)
      this.models.added(name, result.model);
    return {
      id,
      kind: task.kind,
      name,
      query: task.kind === 'study' ? task.query : undefined,
      state,
      progress: progressOf(job),
      model: result?.model ?? (task.kind === 'train' ? undefined : task.model),
      warnings: result?.warnings,
      verification: result?.verification,
      error,
      createdAt,
      startedAt,
      finishedAt,
      webhook: notice && { state: notice.state, tries: notice.tries, error: notice.error },
    };
  }

  private full(): HttpError {
    return new HttpError(
      429,
      `the queue is at its limit of ${this.policy.queuedJobs} waiting jobs; try later, or cancel some`,
      { 'retry-after': String(FULL_QUEUE_RETRY_SECONDS) },
    );
  }
}

/** A list leaves the points out of a long report. */
function brief(result: TaskResult): TaskResult {
  const { verification } = result;
  const [first] = verification?.points ?? [];
  if (!verification || !first) return result;
  const values = Object.keys(first.parameters).length + Object.keys(first.outputs).length;
  if (verification.points.length * values <= LIMITS.listedValues) return result;
  return { ...result, verification: { ...verification, points: [], pointsOmitted: true } };
}

/** A UUID of version 8, which no random one equals. */
function idOfKey(key: string): string {
  return hash('sha256', key).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}

function found(id: string, job: TaskJob | undefined): TaskJob {
  if (!job) throw new HttpError(404, `there is no job ${quote(id)}; GET /v1/jobs lists them`);
  return job;
}

function progressOf({ state, progress, startedAt }: TaskJob): Progress {
  if (state === 'succeeded') return { ...progress, phase: 'done', fraction: 1 };
  if (state === 'queued' || startedAt === undefined) return { phase: 'queued', fraction: 0 };
  return progress ?? { phase: 'reading', fraction: 0 };
}
