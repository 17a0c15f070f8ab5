import type { Catalog, TaskProcessor } from '@ritz/catalog';
import { InputError } from '@ritz/input';
import { PermanentJobError } from '@ritz/jobs';
import { referencedFiles } from '@ritz/problem/document';
import { runInThread } from './run-in-thread.ts';

/** Fetches a job's input, has a thread work on it, and stores what comes back. */
export function createProcessor(catalog: Catalog, threadEntry: URL): TaskProcessor {
  const process: TaskProcessor = async ({ id, task }, report, signal) => {
    if (task.version !== 1) {
      throw new PermanentJobError(`the job has format ${task.version}; upgrade the workers`);
    }
    if (task.kind === 'verify') {
      const { model, request } = task;
      const modelFile = await catalog.file(model);
      if (!modelFile) throw new PermanentJobError(`model ${model} has been deleted`);
      const order = { kind: 'verify', modelFile, request } as const;
      return { model, verification: await runInThread(threadEntry, order, report, signal) };
    }

    const { document } = task;
    const source = { document, files: await catalog.getUploads(id, referencedFiles(document)) };
    const modelFile = await runInThread(threadEntry, { kind: 'train', source }, report, signal);
    signal.throwIfAborted();
    return { model: (await catalog.add(modelFile)).id };
  };

  return (job, report, signal) =>
    process(job, report, signal).catch((error: unknown) => {
      throw error instanceof InputError ? new PermanentJobError(error.message) : error;
    });
}
