import { setTimeout as sleep } from 'node:timers/promises';
import { Catalog, type TaskProcessor, type TaskQueue } from '@ritz/catalog';
import type { ConsumerOptions, JobConsumer } from '@ritz/jobs';
import type { Store } from '@ritz/storage';
import type { Logger } from 'pino';
import { createProcessor } from './processor.ts';

/** The pauses between looks at whether the queue has recorded a run's outcome. */
const OUTCOME_WAITS_MS = [10, 40, 200, 750, 2000];

export interface WorkerOptions {
  readonly store: Store;
  readonly queue: TaskQueue;
  /** Starts handing the jobs of `queue` to a processor. It is all that differs between the modes. */
  readonly consume: (processor: TaskProcessor, options: ConsumerOptions) => JobConsumer;
  /** The module built from job-thread.ts. */
  readonly threadEntry: URL;
  readonly logger: Logger;
}

/** Does jobs until closed, which leaves the store and the queue open. */
export function startWorker(options: WorkerOptions): JobConsumer {
  const { store, queue, consume, threadEntry, logger } = options;
  const catalog = new Catalog(store);
  const process = createProcessor(catalog, threadEntry);
  let tidying = Promise.resolve();

  // Until the queue has recorded the end, the job may run again. So this cannot be part of the run.
  const tidy = async (id: string, model: string | undefined): Promise<void> => {
    for (const wait of OUTCOME_WAITS_MS) {
      await sleep(wait);
      const state = (await queue.get(id))?.state;
      if (state === 'running') continue;
      logger.info({ job: id, state, model }, 'job run ended');
      if (state !== 'queued') await catalog.deleteUploads(id);
      return;
    }
  };

  const consumer = consume(
    async (job, report, signal) => {
      logger.info({ job: job.id, kind: job.task.kind }, 'job run started');
      let model: string | undefined;
      try {
        const result = await process(job, report, signal);
        model = result.model;
        return result;
      } finally {
        tidying = tidying
          .then(() => tidy(job.id, model))
          .catch((err: unknown) => logger.warn({ job: job.id, err }, 'uploads were left behind'));
      }
    },
    { onError: (error) => logger.warn(error.message) },
  );

  return {
    async close(): Promise<void> {
      await consumer.close();
      await tidying;
    },
  };
}
