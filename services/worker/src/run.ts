// What a run of a job has to work with.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Catalog, Task, TaskResult, Uploads } from '@ritz/catalog';
import { diskFault } from '@ritz/errors';
import { PermanentJobError, type RunningJob } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import { StoreUnavailableError } from '@ritz/storage';
import type { Logger } from 'pino';
import type { JobMetrics } from './metrics.ts';
import type { JobPolicy } from './policy.ts';
import type { JobThread } from './run-in-thread.ts';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;

export interface WorkerContext {
  readonly catalog: Catalog;
  readonly uploads: Uploads;
  readonly thread: JobThread;
  readonly policy: JobPolicy;
  readonly metrics: JobMetrics;
}

export interface Run {
  readonly job: RunningJob<Task, TaskResult>;
  readonly signal: AbortSignal;
  readonly log: Logger;
  report(progress: Progress): void;
}

/** Waits for a store that is lost: that is no fault of the job, and must not use up its tries. */
export async function patiently<Result>(
  { signal, log }: Run,
  action: () => Promise<Result>,
): Promise<Result> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof StoreUnavailableError)) throw error;
      const fault = diskFault(error);
      if (fault)
        throw new PermanentJobError(
          `the data folder cannot be written: ${fault}; mend that, and submit the job again`,
        );
      log.warn(`waiting for the store: ${error.message}`);
      await sleep(pause, undefined, { signal }).catch(() => Promise.reject(error));
    }
  }
}

export async function modelFileOf(
  { catalog }: WorkerContext,
  run: Run,
  id: string,
): Promise<Uint8Array> {
  const bytes = await patiently(run, () => catalog.file(id));
  if (!bytes) throw new PermanentJobError(`model ${id} has been deleted`);
  return bytes;
}

/** What these steps have put in the store. */
export async function stepsOf(
  { uploads }: WorkerContext,
  run: Run,
  keys: readonly string[],
): Promise<Uint8Array[]> {
  const all: Uint8Array[] = [];
  for (const key of keys) {
    const bytes = await patiently(run, () => uploads.getStep(run.job.id, key));
    if (!bytes)
      throw new PermanentJobError('a part of the job has left the store; submit it again');
    all.push(bytes);
  }
  return all;
}
