import { Worker } from 'node:worker_threads';
import { PermanentJobError } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import type { Message, Order, Products } from './messages.ts';

const MIB = 2 ** 20;
/** Node limits only a thread's heap, and most of a job's memory is arrays: so it is watched. */
const WATCH_MILLISECONDS = 25;
/** What V8 says when the system refuses it memory. */
const ALLOCATION_FAILED = /allocation failed|could not allocate|unable to grow|out of memory/i;

export interface ThreadOptions {
  readonly entry: URL;
  /** How much the process may grow. */
  readonly bytes: number;
  readonly signal: AbortSignal;
  report(progress: Progress): void;
  save(checkpoint: Uint8Array): void;
}

/**
 * Does an order in a thread of its own, so that the event loop stays free and even a busy loop can
 * be stopped. The thread is gone by the time the promise settles.
 */
export async function runInThread<Given extends Order>(
  order: Given,
  { entry, bytes, signal, report, save }: ThreadOptions,
): Promise<Products[Given['kind']]> {
  signal.throwIfAborted();
  const mebibytes = Math.round(bytes / MIB);
  const ceiling = process.memoryUsage.rss() + bytes;
  const resourceLimits = { maxOldGenerationSizeMb: mebibytes };
  const thread = new Worker(entry, { workerData: order, resourceLimits });
  const stop = (): void => void thread.terminate();
  signal.addEventListener('abort', stop);
  let watch: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      watch = setInterval(() => {
        if (process.memoryUsage.rss() > ceiling) reject(outOfMemory(mebibytes));
      }, WATCH_MILLISECONDS);
      thread.on('message', (message: Message) => {
        if ('progress' in message) report(message.progress);
        else if ('checkpoint' in message) save(message.checkpoint);
        else if ('product' in message) resolve(message.product as Products[Given['kind']]);
        else reject(new PermanentJobError(message.permanentFault));
      });
      thread.on('error', (error: Error) => {
        reject(ALLOCATION_FAILED.test(error.message) ? outOfMemory(mebibytes) : error);
      });
      thread.on('exit', (code) => {
        reject(signal.reason ?? new Error(`the job's thread ended early, with code ${code}`));
      });
    });
  } finally {
    clearInterval(watch);
    signal.removeEventListener('abort', stop);
    await thread.terminate();
  }
}

function outOfMemory(mebibytes: number): PermanentJobError {
  return new PermanentJobError(
    `the job ran out of memory (its limit is ${mebibytes} MiB); use a coarser mesh, ` +
      'lower training.maxSize or training.samples, or give the workers more (RITZ_JOB_MIB)',
  );
}
