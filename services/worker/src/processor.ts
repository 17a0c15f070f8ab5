import { setTimeout as sleep } from 'node:timers/promises';
import { uploadsOf, type Catalog, type Task, type TaskResult, type Uploads } from '@ritz/catalog';
import { diskFault, InputError } from '@ritz/errors';
import { PermanentJobError, type RunningJob } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import { referencedFiles } from '@ritz/problem/document';
import { StoreUnavailableError } from '@ritz/storage';
import type { Logger } from 'pino';
import type { JobMetrics } from './metrics.ts';
import type { JobPolicy } from './policy.ts';
import { runInThread } from './run-in-thread.ts';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;

export interface WorkerContext {
  readonly catalog: Catalog;
  readonly uploads: Uploads;
  readonly threadEntry: URL;
  readonly policy: JobPolicy;
  readonly metrics: JobMetrics;
}

export interface Run {
  readonly job: RunningJob<Task, TaskResult>;
  readonly signal: AbortSignal;
  readonly log: Logger;
  report(progress: Progress): void;
}

/** One run of a job, within its time limit. */
export async function processJob(context: WorkerContext, run: Run): Promise<TaskResult> {
  const { jobSeconds } = context.policy;
  const timeUp = new AbortController();
  const timer = setTimeout(() => timeUp.abort(), 1000 * jobSeconds);
  try {
    return await work(context, { ...run, signal: AbortSignal.any([run.signal, timeUp.signal]) });
  } catch (error) {
    if (error instanceof InputError) throw new PermanentJobError(error.message);
    if (!timeUp.signal.aborted) throw error;
    const remedy =
      error instanceof StoreUnavailableError
        ? 'the model store could not be reached; submit it again'
        : 'use a coarser mesh or a looser training.tolerance, or raise RITZ_JOB_SECONDS';
    throw new PermanentJobError(
      `the job ran out of time (its limit is ${jobSeconds} s); ${remedy}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** Fetches a job's input, has a thread work on it, and stores what comes back. */
async function work(context: WorkerContext, run: Run): Promise<TaskResult> {
  const { catalog, uploads, threadEntry: entry, policy, metrics } = context;
  const { job, signal, log, report } = run;
  const { id, task } = job;
  if (![1, 2].includes(task.version)) {
    throw new PermanentJobError(`the job has format ${task.version}; upgrade the workers`);
  }
  let saving: Promise<unknown> | undefined;
  // Training does not wait for a checkpoint, or fail with it.
  const save = (checkpoint: Uint8Array): void => {
    saving ??= uploads
      .putCheckpoint(id, checkpoint)
      .then(() => metrics.checkpoints.inc({ action: 'saved' }))
      .catch((error: Error) => log.warn(`a checkpoint was not saved: ${error.message}`))
      .finally(() => (saving = undefined));
  };
  const thread = { entry, bytes: policy.jobBytes, signal, report, save };

  if (task.kind === 'verify') {
    const { model, request } = task;
    const modelFile = await patiently(run, () => catalog.file(model));
    if (!modelFile) throw new PermanentJobError(`model ${model} has been deleted`);
    return {
      model,
      verification: await runInThread({ kind: 'verify', modelFile, request }, thread),
    };
  }

  const { committed } = job;
  if (committed) {
    const bytes = await patiently(run, () => uploads.getTrained(id, committed.model));
    if (!bytes) throw new PermanentJobError('its model has left the store; submit it again');
    await patiently(run, () => catalog.add(bytes));
    return committed;
  }

  const { document } = task;
  await patiently(run, () => catalog.checkNameIsFree(document.name));
  const names = referencedFiles(document);
  const files = await patiently(run, () => uploads.get(uploadsOf(job), names));
  const saved = await patiently(run, () => uploads.getCheckpoint(id));
  if (saved) {
    log.info({ bytes: saved.length }, 'resuming from a checkpoint');
    metrics.checkpoints.inc({ action: 'loaded' });
  }
  const { checkpointSeconds, jobThreads: threads } = policy;
  const source = { document, files };
  const order = { kind: 'train', source, saved, checkpointSeconds, threads } as const;
  const modelFile = await runInThread(order, thread).finally(() => saving);
  signal.throwIfAborted();
  // The job is bound to this model before anyone can see it. So a cancelled job publishes nothing,
  // and a run that dies from here on leaves the next one the same model to publish.
  const { summary } = await openModelFile(modelFile, 'the trained model');
  const result = { model: summary.id, warnings: summary.training.warnings };
  await patiently(run, () => uploads.putTrained(id, summary.id, modelFile));
  await job.commit(result);
  await patiently(run, () => catalog.add(modelFile));
  return result;
}

/** Waits for a store that is lost: that is no fault of the job, and must not use up its tries. */
async function patiently<Result>(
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
