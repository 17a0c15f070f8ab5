// The entry of a thread of the pool.
import { setPriority } from 'node:os';
import { InputError } from '@ritz/errors';
import { openModel, type OpenModel } from '@ritz/operations';
import { LRUCache } from 'lru-cache';
import { HttpError } from '../http/problem.ts';
import { modelBytes } from '../loading-cache.ts';
import type { Reply, TaskMessage } from './messages.ts';
import { TASKS, type TaskName } from './tasks.ts';

/** For the models of one thread. A larger one is held alone. */
const HELD_BYTES = 64 * 2 ** 20;

// Short requests come first when cores are scarce. Elsewhere this would slow the whole process.
try {
  if (process.platform === 'linux') setPriority(10);
} catch {
  // The process is already lower than that, or may not change it.
}

const models = new LRUCache<string, OpenModel>({ maxSize: HELD_BYTES });

export default async function runTask(message: TaskMessage): Promise<Reply> {
  const { task, input, seconds, started, id, model: sent } = message;
  if (sent) {
    const opened = openModel(sent);
    models.set(id!, opened, { size: Math.min(modelBytes(sent.model, opened), HELD_BYTES) });
  }
  const model = id === undefined ? undefined : models.get(id);
  if (id !== undefined && model === undefined) return { lacksModel: true };
  started[0] = Date.now();
  try {
    return { result: await TASKS[task as TaskName](input as never, { seconds, model }) };
  } catch (error) {
    if (!(error instanceof HttpError || error instanceof InputError)) throw error;
    const status = error instanceof HttpError ? error.status : 422;
    return { refusal: { status, detail: error.message } };
  }
}
