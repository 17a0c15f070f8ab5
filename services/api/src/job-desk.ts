import { randomUUID } from 'node:crypto';
import type { Catalog, Task, TaskJob, TaskQueue } from '@ritz/catalog';
import { quote } from '@ritz/input';
import type { Progress } from '@ritz/model';
import type { FastifyBaseLogger } from 'fastify';
import { HttpError } from './http/problem.ts';
import type { ModelCache } from './model-cache.ts';
import type { JobReply } from './schemas/job.ts';

/** Jobs as callers see them, each kept in step with its uploads and with the model cache. */
export class JobDesk {
  constructor(
    private readonly queue: TaskQueue,
    private readonly catalog: Catalog,
    private readonly models: ModelCache,
    private readonly logger: FastifyBaseLogger,
  ) {}

  async submit(task: Task, uploads?: ReadonlyMap<string, Uint8Array>): Promise<JobReply> {
    const id = randomUUID();
    try {
      if (uploads) await this.catalog.putUploads(id, uploads);
      return this.present(await this.queue.submit(id, task));
    } catch (error) {
      // Not awaited: if the store is what failed, the caller should not wait for it twice.
      if (uploads) void this.discardUploads(id);
      throw error;
    }
  }

  async get(id: string): Promise<JobReply> {
    return this.present(found(id, await this.queue.get(id)));
  }

  async list(page: { cursor?: string; limit: number }): Promise<{
    items: JobReply[];
    next?: string;
  }> {
    const { items, next } = await this.queue.list(page);
    return { items: items.map((job) => this.present(job)), next };
  }

  async cancel(id: string): Promise<JobReply> {
    const job = this.present(found(id, await this.queue.cancel(id)));
    // A job cancelled while it waits never reaches a worker, which would have done this.
    if (job.state === 'cancelled') await this.discardUploads(id);
    return job;
  }

  private present(job: TaskJob): JobReply {
    const { id, state, task, result, error, createdAt, startedAt, finishedAt } = job;
    // Whoever is told of the success may ask for the name next, and must get the new model.
    if (state === 'succeeded' && task.kind === 'train') this.models.forget(task.document.name);
    return {
      id,
      kind: task.kind,
      state,
      progress: progressOf(job),
      model: task.kind === 'verify' ? task.model : result?.model,
      verification: result?.verification,
      error,
      createdAt,
      startedAt,
      finishedAt,
    };
  }

  private async discardUploads(id: string): Promise<void> {
    try {
      await this.catalog.deleteUploads(id);
    } catch (error) {
      this.logger.warn({ job: id, err: error }, 'could not delete the uploads');
    }
  }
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
