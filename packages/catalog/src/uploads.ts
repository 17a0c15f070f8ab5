import { InputError } from '@ritz/errors';
import { isJobId } from '@ritz/jobs';
import type { Store } from '@ritz/storage';
import { deleteAll, inBatches, pagesOf } from './batches.ts';
import * as layout from './layout.ts';
import type { TaskJob } from './task.ts';

/**
 * What jobs keep in a store. Their files, checkpoint, steps and a model not yet published stay until
 * they end. A study's answer stays as long as its job does.
 */
export class Uploads {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** `place` is what `uploadsOf` gives. */
  put(place: string, files: ReadonlyMap<string, Uint8Array>): Promise<void> {
    return inBatches([...files], ([name, bytes]) =>
      this.#store.put(layout.uploadKey(place, name), bytes),
    );
  }

  /** In the order of `names`. Throws `InputError` if one of them was not uploaded. */
  async get(place: string, names: readonly string[]): Promise<Map<string, Uint8Array>> {
    const files = new Map<string, Uint8Array>(names.map((name) => [name, new Uint8Array(0)]));
    await inBatches([...files.keys()], async (name) => {
      const bytes = await this.#store.get(layout.uploadKey(place, name));
      if (!bytes) {
        throw new InputError(`${name}: not among the job's files; submit it with the document`);
      }
      files.set(name, bytes);
    });
    return files;
  }

  putCheckpoint(jobId: string, bytes: Uint8Array): Promise<void> {
    return this.#store.put(layout.checkpointKey(jobId), bytes);
  }

  getCheckpoint(jobId: string): Promise<Uint8Array | undefined> {
    return this.#store.get(layout.checkpointKey(jobId));
  }

  /** What one step of a job has made. */
  putStep(jobId: string, step: string, bytes: Uint8Array): Promise<void> {
    return this.#store.put(layout.stepKey(jobId, step), bytes);
  }

  getStep(jobId: string, step: string): Promise<Uint8Array | undefined> {
    return this.#store.get(layout.stepKey(jobId, step));
  }

  putTrained(jobId: string, modelId: string, bytes: Uint8Array): Promise<void> {
    return this.#store.put(layout.trainedKey(jobId, modelId), bytes);
  }

  getTrained(jobId: string, modelId: string): Promise<Uint8Array | undefined> {
    return this.#store.get(layout.trainedKey(jobId, modelId));
  }

  putAnswer(jobId: string, json: Uint8Array): Promise<void> {
    return this.#store.put(layout.answerKey(jobId), json);
  }

  getAnswer(jobId: string): Promise<Uint8Array | undefined> {
    return this.#store.get(layout.answerKey(jobId));
  }

  deleteAnswer(jobId: string): Promise<void> {
    return this.#store.delete(layout.answerKey(jobId));
  }

  /** The ids of the jobs that have an answer. */
  answered(): Promise<string[]> {
    return this.#jobsIn(layout.ANSWERS);
  }

  /** The ids of the jobs that have files or a checkpoint. */
  jobs(): Promise<string[]> {
    return this.#jobsIn(layout.UPLOADS);
  }

  async #jobsIn(folder: string): Promise<string[]> {
    const ids = new Set<string>();
    for await (const keys of pagesOf(this.#store, folder)) {
      for (const key of keys) ids.add(key.split('/')[1]);
    }
    return [...ids].filter(isJobId);
  }

  /** Removes a job's files and its checkpoint. */
  async delete(jobId: string): Promise<void> {
    for await (const keys of pagesOf(this.#store, layout.uploadFolder(jobId))) {
      await deleteAll(this.#store, keys);
    }
  }
}

/** Where a job's uploads are. Rivals for one idempotency key never write to the same object. */
export function uploadsOf({ id, task }: Pick<TaskJob, 'id' | 'task'>): string {
  const folder = task.submission ?? task.fingerprint;
  return folder === undefined ? id : `${id}/${folder}`;
}
