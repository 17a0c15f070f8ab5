// The entry of a thread of the pool.
import { setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { InputError } from '@ritz/errors';
import { Answers } from '@ritz/model';
import { HttpError } from '../http/problem.ts';
import type { QueriedModel } from '../sweep.ts';
import { CHORES } from './chores.ts';
import { movable, type Order, type Reply } from './messages.ts';

// Short requests come first when cores are scarce. Elsewhere this would slow the whole process.
try {
  if (process.platform === 'linux') setPriority(10);
} catch {
  // The process is already lower than that, or may not change it.
}

const models = new Map<string, QueriedModel>();

async function obey({ chore, input, seconds, model, newModel, keep }: Order): Promise<Reply> {
  try {
    for (const id of models.keys()) if (!keep.includes(id)) models.delete(id);
    if (newModel) {
      const { summary } = newModel;
      models.set(summary.id, { summary, answers: new Answers(summary.id, newModel.model) });
    }
    const context = { seconds, model: model === undefined ? undefined : models.get(model) };
    return { result: await CHORES[chore](input as never, context) };
  } catch (error) {
    if (!(error instanceof HttpError || error instanceof InputError)) return { failure: error };
    const status = error instanceof HttpError ? error.status : 422;
    return { refusal: { status, detail: error.message } };
  }
}

parentPort?.on('message', (order: Order) => {
  void obey(order).then((reply) => parentPort?.postMessage(reply, movable(reply)));
});
