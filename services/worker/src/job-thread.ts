// The entry of the thread that does one job.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@ritz/input';
import { checkModelFile, type Progress } from '@ritz/model';
import type { Message, Order } from './messages.ts';
import { trainModel, verifyModel } from './work.ts';

/** Beside bad input, these would only happen again. */
const PERMANENT = ['SolveError', 'CapacityError'];

const order = workerData as Order;
const send = (message: Message): void => parentPort?.postMessage(message);
const report = (progress: Progress): void => send({ progress });

try {
  send({
    product:
      order.kind === 'train'
        ? trainModel(order.source, report)
        : await verifyModel(await checkModelFile(order.modelFile, 'model'), order.request, report),
  });
} catch (error) {
  const { name, message } = error as Error;
  if (!(error instanceof InputError || PERMANENT.includes(name))) throw error;
  send({ permanentFault: message });
}
