import { setTimeout as sleep } from 'node:timers/promises';
import type { Job as BullJob } from 'bullmq';
import type { ConsumerOptions, JobConsumer, Processor } from '../queue.ts';
import { runJob, runStep, type Next } from '../run-job.ts';
import {
  connect,
  DELIVERY,
  DELIVERY_OPTIONS,
  describeFault,
  type QueuedJob,
  UNLIMITED,
} from './connection.ts';
import { Ledger } from './ledger.ts';

const LOCK_MS = 15_000;
/** How long `close` tries to hand a job back. Failing that, the job's lock runs out. */
const HAND_BACK_MS = 5000;
/** A fault that lasts, such as Redis being down, is reported this often. */
const REPEAT_MS = 10_000;

/** In a step's id, between its job's id and its key. */
const STEP_MARK = '.';

/**
 * A step is a child of its job in a BullMQ flow, and all about it is in the ledger. Its data are null,
 * on which a release that knows no steps throws, and so leaves it to another worker.
 */
type Delivered<T, P, R> = BullJob<QueuedJob<T, P, R> | null>;

export interface RedisConsumerOptions extends ConsumerOptions {
  /** How long a consumer may be silent before its job goes to another. Default: 15,000. */
  readonly lockMs?: number;
}

/**
 * Does the jobs of the `RedisQueue` at `url`, and waits for Redis whenever it is down. The
 * processor must leave the event loop free, or the job's lock is lost.
 */
export function consumeRedis<Task, Progress, Result>(
  url: string,
  processor: Processor<Task, Progress, Result>,
  options: RedisConsumerOptions = {},
): JobConsumer {
  // A failure to start (a malformed URL, a broken install) is left unhandled, to end the process.
  const starting = start(url, processor, options);
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= starting.then((consumer) => consumer.close())) };
}

async function start<T, P, R>(
  url: string,
  processor: Processor<T, P, R>,
  options: RedisConsumerOptions,
): Promise<JobConsumer> {
  const { DelayedError, Queue, WaitingChildrenError, WaitingError, Worker } =
    await import('bullmq');
  const { lockMs = LOCK_MS, onError } = options;
  const redis = await connect(url, { maxRetriesPerRequest: null });
  const ledger = new Ledger<T, P, R>(redis);
  let closing = false;
  let current: { id: string; giveUp: AbortController; done: Promise<void> } | undefined;

  const children = new Queue(DELIVERY.name, {
    connection: redis,
    prefix: DELIVERY.prefix,
    skipWaitingForReady: true,
    skipVersionCheck: true,
    defaultJobOptions: DELIVERY_OPTIONS,
  });
  // The worker reports the same connection's faults.
  children.on('error', () => {});

  const run = async ({ id: key, data }: Delivered<T, P, R>, signal: AbortSignal): Promise<Next> => {
    const [id, step] = key!.split(STEP_MARK);
    if (data) await ledger.create(id, data.task, data.status);
    const known = data ?? (await ledger.get(id));
    if (known === undefined) return undefined;
    const delivery = { id, task: known.task, signal, update: ledger.update.bind(ledger, id) };
    return data
      ? runJob(delivery, processor, options)
      : runStep(delivery, step, processor, options);
  };

  const deliver = async (job: Delivered<T, P, R>, signal: AbortSignal): Promise<void> => {
    const next = await run(job, signal);
    if (next === undefined) return;
    // The errors below tell BullMQ that the job has been moved already.
    if (typeof next === 'object') {
      const parent = { id: job.id!, queue: job.queueQualifiedName };
      // A step that an earlier run has queued is not queued twice, as it has the same id.
      await children.addBulk(
        next.steps.map((step) => ({
          name: 'step',
          data: null,
          opts: { jobId: parent.id + STEP_MARK + step, parent },
        })),
      );
      if (await job.moveToWaitingChildren(job.token!)) throw new WaitingChildrenError();
    }
    const pause = typeof next === 'object' ? 0 : next;
    if (pause === 0) {
      await job.moveToWait(job.token);
      throw new WaitingError();
    }
    await job.moveToDelayed(Date.now() + pause, job.token);
    throw new DelayedError();
  };

  const worker = new Worker<QueuedJob<T, P, R> | null, void>(
    DELIVERY.name,
    (job) => {
      const giveUp = new AbortController();
      if (closing) giveUp.abort();
      current = { id: job.id!, giveUp, done: deliver(job, giveUp.signal) };
      return current.done;
    },
    {
      connection: redis,
      prefix: DELIVERY.prefix,
      lockDuration: lockMs,
      stalledInterval: Math.ceil(lockMs / 3),
      maxStalledCount: UNLIMITED,
      runRetryDelay: 1000,
    },
  );
  let reported = { message: '', at: 0 };
  const report = (error: Error): void => {
    const message = describeFault(error);
    if (closing || (message === reported.message && Date.now() - reported.at < REPEAT_MS)) return;
    reported = { message, at: Date.now() };
    onError?.(new Error(message, { cause: error }));
  };
  worker.on('error', report);
  worker.on('failed', (_, error) => report(error));
  worker.on('lockRenewalFailed', (ids) => {
    if (current && ids.includes(current.id)) current.giveUp.abort();
  });

  const handBack = async (): Promise<void> => {
    await worker.pause(true);
    // Replies come in order, so after this one any job that was being fetched is `current`.
    if (redis.status === 'ready') await redis.ping().then(() => sleep(0));
    await current?.done;
  };

  return {
    // BullMQ's own graceful close never ends while Redis is down.
    async close(): Promise<void> {
      closing = true;
      current?.giveUp.abort();
      const deadline = new AbortController();
      const timeUp = sleep(HAND_BACK_MS, undefined, { signal: deadline.signal });
      await Promise.race([handBack().catch(() => {}), timeUp]);
      deadline.abort();
      await worker.close(true);
      await children.close();
      redis.disconnect();
    },
  };
}
