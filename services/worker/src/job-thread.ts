// The entry of the thread that does one job.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@ritz/errors';
import type { Progress } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { trainModel, verifyModel, type Checkpoint } from '@ritz/training';
import type { Message, Order } from './messages.ts';

/** Beside bad input, these would only happen again. */
const PERMANENT = ['SolveError', 'CapacityError'];
/** Training works at least this many times as long as its last checkpoint took to make. */
const WORK_PER_CHECKPOINT = 20;

const order = workerData as Order;
const send = (message: Message): void => parentPort?.postMessage(message);
const report = (progress: Progress): void => send({ progress });

function checkpointEvery(seconds: number, saved: Uint8Array | undefined): Checkpoint {
  let due = performance.now() + 1000 * seconds;
  return {
    saved,
    save(make): void {
      const start = performance.now();
      if (start < due) return;
      send({ checkpoint: make() });
      const end = performance.now();
      due = end + Math.max(1000 * seconds, WORK_PER_CHECKPOINT * (end - start));
    },
  };
}

try {
  send({
    product:
      order.kind === 'train'
        ? trainModel(order.source, report, {
            checkpoint: checkpointEvery(order.checkpointSeconds, order.saved),
            threads: order.threads,
          })
        : await verifyModel(await checkModelFile(order.modelFile, 'model'), order.request, report),
  });
} catch (error) {
  const { name, message } = error as Error;
  if (!(error instanceof InputError || PERMANENT.includes(name))) throw error;
  send({ permanentFault: message });
}
