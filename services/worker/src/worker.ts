import { setTimeout as sleep } from 'node:timers/promises';
import { Catalog, Uploads, type TaskProcessor, type TaskQueue } from '@ritz/catalog';
import { Split, type ConsumerOptions, type JobConsumer } from '@ritz/jobs';
import type { Store } from '@ritz/storage';
import type { Logger } from 'pino';
import { Registry } from 'prom-client';
import { Janitor } from './janitor.ts';
import { JobMetrics } from './metrics.ts';
import { DEFAULT_JOB_POLICY, type JobPolicy } from './policy.ts';
import { processJob } from './processor.ts';
import { JobThread } from './run-in-thread.ts';
import type { WorkerContext } from './run.ts';

/** The pauses between looks at whether the queue has recorded a run's outcome. */
const OUTCOME_WAITS_MS = [10, 40, 200, 750, 2000];
/** Far longer than a submission takes to store its uploads. */
const SWEEP_MS = 15 * 60_000;

export interface WorkerOptions {
  readonly store: Store;
  readonly queue: TaskQueue;
  /** Starts handing the jobs of `queue` to a processor. It is all that differs between the modes. */
  readonly consume: (processor: TaskProcessor, options: ConsumerOptions) => JobConsumer;
  /** The module built from job-thread.ts. */
  readonly threadEntry: URL;
  readonly logger: Logger;
  readonly policy?: Partial<JobPolicy>;
  /** Where the worker adds its metrics. */
  readonly registry?: Registry;
}

/** Does jobs until closed, which leaves the store and the queue open. */
export function startWorker(options: WorkerOptions): JobConsumer {
  const { store, queue, consume, threadEntry, logger, registry = new Registry() } = options;
  const policy = { ...DEFAULT_JOB_POLICY, ...options.policy };
  const uploads = new Uploads(store);
  const metrics = new JobMetrics(registry);
  const context: WorkerContext = {
    catalog: new Catalog(store, () => queue.announce()),
    uploads,
    thread: new JobThread(threadEntry, policy.jobBytes),
    policy,
    metrics,
  };
  let tidying = Promise.resolve();

  // Until the queue has recorded the end, the job may run again. So this cannot be part of the run.
  const tidy = async (id: string, waits: readonly number[]): Promise<void> => {
    for (const wait of waits) {
      await sleep(wait);
      const job = await queue.get(id);
      if (job?.finishedAt !== undefined) await uploads.delete(id);
      if (job?.state !== 'running') return;
    }
  };

  const processor: TaskProcessor = async (job, report, signal) => {
    const { step } = job;
    const kind = step === undefined ? job.task.kind : 'step';
    const log = logger.child({ job: job.id, step });
    log.info({ kind }, 'job run started');
    const stopClock = metrics.durations.startTimer({ kind });
    metrics.busy.set(1);
    let model: string | undefined;
    let outcome = 'failed';
    try {
      const result = await processJob(context, { job, report, signal, log });
      if ('model' in result) model = result.model;
      outcome = result instanceof Split ? 'split' : 'succeeded';
      return result;
    } finally {
      const goesOn = outcome !== 'failed' && model === undefined;
      if (outcome === 'failed' && signal.aborted) outcome = 'stopped';
      metrics.busy.set(0);
      log.info({ outcome, model, seconds: stopClock({ outcome }) }, 'job run ended');
      tidying = tidying
        .then(() => tidy(job.id, goesOn ? [0] : OUTCOME_WAITS_MS))
        .catch((error: Error) => log.warn(`its uploads are left for later: ${error.message}`));
    }
  };

  const consumer = consume(processor, { onError: (error) => logger.warn(error.message) });
  const closing = new AbortController();
  const sweeping = keepSweeping(
    new Janitor(queue, uploads, policy.keepSeconds),
    logger,
    closing.signal,
  );
  return {
    async close(): Promise<void> {
      closing.abort();
      await consumer.close();
      await Promise.all([tidying, sweeping, context.thread.end()]);
    },
  };
}

async function keepSweeping(janitor: Janitor, logger: Logger, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      const removed = await janitor.sweep(signal);
      if (removed.jobs + removed.uploads > 0) logger.info(removed, 'removed what had expired');
    } catch (error) {
      if (!signal.aborted) logger.warn(`expiry is put off: ${(error as Error).message}`);
    }
    // This rejects only on abort, which ends the loop.
    await sleep(SWEEP_MS, undefined, { signal }).catch(() => {});
  }
}
