import type { TaskProcessor, TaskResult } from '@ritz/catalog';
import { InputError } from '@ritz/errors';
import { PermanentJobError, Split } from '@ritz/jobs';
import { openModelFile } from '@ritz/online';
import { StoreUnavailableError } from '@ritz/storage';
import { modelFileOf, patiently, type Run, type WorkerContext } from './run.ts';
import { StudyJob } from './study-job.ts';
import { TrainingJob } from './training-job.ts';

type Outcome = Awaited<ReturnType<TaskProcessor>>;

/** One run of a job or of a step, within its time limit. */
export async function processJob(context: WorkerContext, run: Run): Promise<Outcome> {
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
        : run.job.task.kind === 'study'
          ? 'ask for less, or raise RITZ_JOB_SECONDS'
          : 'use a coarser mesh or a looser training.tolerance, or raise RITZ_JOB_SECONDS';
    throw new PermanentJobError(
      `the job ran out of time (its limit is ${jobSeconds} s); ${remedy}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** Fetches a job's input, has a thread work on it, and stores what comes back. */
async function work(context: WorkerContext, run: Run): Promise<Outcome> {
  const { catalog, uploads, thread } = context;
  const { id, task, committed, step } = run.job;
  if (![1, 2].includes(task.version)) {
    throw new PermanentJobError(`the job has format ${task.version}; upgrade the workers`);
  }

  if (task.kind === 'verify') {
    const { model, request } = task;
    const modelFile = await modelFileOf(context, run, model);
    const order = { kind: 'verify', modelFile, request } as const;
    const verification = await thread.run({ ...run, id }, () => order);
    await thread.end();
    return { model, verification };
  }

  const from = task.kind === 'study' ? task.model : undefined;
  if (committed) {
    const bytes = await patiently(run, () => uploads.getTrained(id, committed.model));
    if (!bytes) throw new PermanentJobError('its model has left the store; submit it again');
    await patiently(run, () => catalog.add(bytes, from));
    return committed;
  }

  if (task.kind === 'study') {
    const study = new StudyJob(context, run, task);
    if (step !== undefined) return study.step(step);
    const studied = await study.advance();
    if (studied instanceof Split) return studied;
    await thread.end();
    await patiently(run, () => uploads.putAnswer(id, studied.answer));
    return studied.modelFile
      ? publish(context, run, studied.modelFile, from)
      : { model: task.model };
  }

  const training = new TrainingJob(context, run, task.document);
  if (step !== undefined) return training.step(step);
  await patiently(run, () => catalog.checkNameIsFree(task.document.name));
  const modelFile = await training.advance();
  if (modelFile instanceof Split) return modelFile;
  await thread.end();
  return publish(context, run, modelFile);
}

/**
 * The job is bound to the model before anyone can see it. So a cancelled job publishes nothing, and a
 * run that dies on the way leaves the next one the same model to publish. `from` is the model that a
 * study has enriched.
 */
async function publish(
  { catalog, uploads }: WorkerContext,
  run: Run,
  modelFile: Uint8Array,
  from?: string,
): Promise<TaskResult> {
  const { job, signal } = run;
  signal.throwIfAborted();
  const { summary } = await openModelFile(modelFile, 'the trained model');
  const { id, name } = summary;
  const result = { model: id, name, warnings: summary.training.warnings };
  const holder = from && (await patiently(run, () => catalog.resolve(name)));
  if (holder && holder !== from) {
    result.warnings = [
      ...result.warnings,
      `${name} means another version than the one that was enriched, and still does; ask for the enriched model by its id`,
    ];
  }
  await patiently(run, () => uploads.putTrained(job.id, id, modelFile));
  await job.commit(result);
  await patiently(run, () => catalog.add(modelFile, from));
  return result;
}
