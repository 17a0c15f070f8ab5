import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { readCursor } from '../cursor.ts';
import {
  type Job,
  type JobQueue,
  type ListOptions,
  type Notice,
  QueueFullError,
  QueueUnavailableError,
} from '../queue.ts';
import { cancelled, checkJobId, submitted, toJob, withNotice } from '../status.ts';
import {
  connect,
  DELIVERY,
  describeFault,
  DELIVERY_OPTIONS,
  type QueuedJob,
} from './connection.ts';
import { Ledger } from './ledger.ts';

/** The longest wait for a connection, and for a reply. */
const PATIENCE_MS = 4000;
const REVISION = 'ritz:revision';

interface Link<Task, Progress, Result> {
  readonly redis: Redis;
  readonly ledger: Ledger<Task, Progress, Result>;
  readonly deliveries: Queue;
}

/** A queue in Redis, shared by any number of processes. It connects on first use. */
export class RedisQueue<Task, Progress, Result> implements JobQueue<Task, Progress, Result> {
  readonly #url: string;
  #link?: Promise<Link<Task, Progress, Result>>;
  #connecting?: Promise<unknown>;
  #closed = false;

  constructor(url: string) {
    this.#url = url;
  }

  async submit(
    id: string,
    task: Task,
    mostQueued?: number,
    owesNotice = false,
  ): Promise<Job<Task, Progress, Result>> {
    checkJobId(id);
    const job = await this.#use(async ({ ledger, deliveries }) => {
      const known = await ledger.get(id);
      if (known) return known;
      if (mostQueued !== undefined && !(await ledger.reserve(id, mostQueued)))
        return ledger.get(id);
      const queued: QueuedJob<Task, Progress, Result> = { task, status: submitted(owesNotice) };
      // In this order, a crash in between cannot leave a listed job that nobody will run.
      await deliveries.add('job', queued, { jobId: id });
      await ledger.create(id, task, queued.status);
      return toJob(id, task, queued.status);
    });
    if (job === undefined) throw new QueueFullError();
    return job;
  }

  get(id: string): Promise<Job<Task, Progress, Result> | undefined> {
    return this.#use(({ ledger }) => ledger.get(id));
  }

  async list(
    options: ListOptions<Result>,
  ): Promise<{ items: Job<Task, Progress, Result>[]; next?: string }> {
    const below = readCursor(options.cursor);
    return this.#use(({ ledger }) => ledger.list(below, options));
  }

  /** The consumer sees the new state: it stops a running job, and passes over a queued one. */
  cancel(id: string): Promise<Job<Task, Progress, Result> | undefined> {
    return this.#use(async ({ ledger }) => (await ledger.update(id, cancelled)) && ledger.get(id));
  }

  dueNotices(most: number): Promise<string[]> {
    return this.#use(({ ledger }) => ledger.dueNotices(most));
  }

  async updateNotice(id: string, change: (notice: Notice) => Notice): Promise<void> {
    await this.#use(({ ledger }) => ledger.update(id, withNotice(change)));
  }

  expire(time: Date): Promise<number> {
    // A cancelled job's delivery would enter it in the ledger again, so that must go first.
    return this.#use(({ ledger, deliveries }) =>
      ledger.expire(time, async (id) => (await deliveries.remove(id)) === 0),
    );
  }

  counts(): Promise<{ queued: number; running: number }> {
    return this.#use(({ ledger }) => ledger.counts());
  }

  async announce(): Promise<void> {
    await this.#use(({ redis }) => redis.set(REVISION, randomUUID()));
  }

  async revision(): Promise<string> {
    return (await this.#use(({ redis }) => redis.get(REVISION))) ?? '';
  }

  async close(): Promise<void> {
    this.#closed = true;
    const link = await this.#link?.catch(() => undefined);
    await link?.deliveries.close();
    link?.redis.disconnect();
  }

  async #use<T>(action: (link: Link<Task, Progress, Result>) => Promise<T>): Promise<T> {
    if (this.#closed) throw new QueueUnavailableError('the job queue is closed');
    try {
      const link = await (this.#link ??= this.#open());
      if (link.redis.status !== 'ready') await this.#nextConnection(link.redis);
      return await action(link);
    } catch (cause) {
      const reason = describeFault(cause as Error);
      throw new QueueUnavailableError(`the job queue in Redis cannot be used: ${reason}`, {
        cause,
      });
    }
  }

  /** Settles as the attempt to connect that is under way, or the next one, turns out. */
  #nextConnection(redis: Redis): Promise<unknown> {
    return (this.#connecting ??= once(redis, 'ready', {
      signal: AbortSignal.timeout(PATIENCE_MS),
    }).finally(() => (this.#connecting = undefined)));
  }

  async #open(): Promise<Link<Task, Progress, Result>> {
    const { Queue } = await import('bullmq');
    // Nothing is held back for later: a caller who was told of failure must be able to rely on it.
    const redis = await connect(this.#url, {
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      commandTimeout: PATIENCE_MS,
      socketTimeout: PATIENCE_MS,
    });
    const deliveries = new Queue(DELIVERY.name, {
      connection: redis,
      prefix: DELIVERY.prefix,
      skipWaitingForReady: true,
      // BullMQ checks once only, and stays broken if Redis is not ready at that moment.
      skipVersionCheck: true,
      defaultJobOptions: DELIVERY_OPTIONS,
    });
    // A connection's faults reach callers through the calls that fail.
    deliveries.on('error', () => {});
    return { redis, deliveries, ledger: new Ledger(redis) };
  }
}
