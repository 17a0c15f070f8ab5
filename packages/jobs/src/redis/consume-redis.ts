import { setTimeout as sleep } from 'node:timers/promises';
import type { Job as BullJob } from 'bullmq';
import type { ConsumerOptions, JobConsumer, Processor } from '../queue.ts';
import { runJob } from '../run-job.ts';
import { connect, DELIVERY, describeFault, type QueuedJob, UNLIMITED } from './connection.ts';
import { Ledger } from './ledger.ts';

const LOCK_MS = 15_000;
/** How long `close` tries to hand a job back. Failing that, the job's lock runs out. */
const HAND_BACK_MS = 5000;
/** A fault that lasts, such as Redis being down, is reported this often. */
const REPEAT_MS = 10_000;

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
  const { DelayedError, WaitingError, Worker } = await import('bullmq');
  const { lockMs = LOCK_MS, onError } = options;
  const redis = await connect(url, { maxRetriesPerRequest: null });
  const ledger = new Ledger<T, P, R>(redis);
  let closing = false;
  let current: { id: string; giveUp: AbortController; done: Promise<void> } | undefined;

  const deliver = async (job: BullJob<QueuedJob<T, P, R>>, signal: AbortSignal): Promise<void> => {
    const id = job.id!;
    const { task, status } = job.data;
    await ledger.create(id, task, status);
    const update = ledger.update.bind(ledger, id);
    const pause = await runJob({ id, task, signal, update }, processor, options);
    if (pause === undefined) return;
    // These two errors tell BullMQ that the job has been moved already.
    if (pause === 0) {
      await job.moveToWait(job.token);
      throw new WaitingError();
    }
    await job.moveToDelayed(Date.now() + pause, job.token);
    throw new DelayedError();
  };

  const worker = new Worker<QueuedJob<T, P, R>, void>(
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
      redis.disconnect();
    },
  };
}
