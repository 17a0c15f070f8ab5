import { Worker } from 'node:worker_threads';
import { PermanentJobError } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import type { Message, Order, Products } from './messages.ts';

const OUT_OF_MEMORY = 'the job ran out of memory; lower training.maxSize, or use a coarser mesh';

/**
 * Does an order in a thread of its own, so that the event loop stays free and even a busy loop can
 * be stopped. The thread is gone by the time the promise settles.
 */
export async function runInThread<Given extends Order>(
  entry: URL,
  order: Given,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<Products[Given['kind']]> {
  signal.throwIfAborted();
  const thread = new Worker(entry, { workerData: order });
  const stop = (): void => void thread.terminate();
  signal.addEventListener('abort', stop);
  try {
    return await new Promise((resolve, reject) => {
      thread.on('message', (message: Message) => {
        if ('progress' in message) report(message.progress);
        else if ('product' in message) resolve(message.product as Products[Given['kind']]);
        else reject(new PermanentJobError(message.permanentFault));
      });
      thread.on('error', (error: NodeJS.ErrnoException) => {
        const outOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
        reject(outOfMemory ? new PermanentJobError(OUT_OF_MEMORY) : error);
      });
      thread.on('exit', (code) => {
        reject(signal.reason ?? new Error(`the job's thread ended early, with code ${code}`));
      });
    });
  } finally {
    signal.removeEventListener('abort', stop);
    await thread.terminate();
  }
}
