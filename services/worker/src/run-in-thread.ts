import { Worker } from 'node:worker_threads';
import { PermanentJobError } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import type { Message, Order, Products } from './messages.ts';

const MIB = 2 ** 20;
/** Node limits only a thread's heap, and most of a job's memory is arrays: so it is watched. */
const WATCH_MILLISECONDS = 25;
/** What V8 says when the system refuses it memory. */
const ALLOCATION_FAILED = /allocation failed|could not allocate|unable to grow|out of memory/i;
/** A thread waits this long for its job's next step, and then gives its memory back. */
const IDLE_MILLISECONDS = 30_000;

export interface ThreadRun {
  /** The job's id. */
  readonly id: string;
  readonly signal: AbortSignal;
  report(progress: Progress): void;
  save?(checkpoint: Uint8Array): void;
}

/**
 * Does orders in a thread, so that the event loop stays free and even a busy loop can be stopped. A
 * thread serves one job. It stays between that job's steps, since it has assembled the problem.
 */
export class JobThread {
  private current?: { readonly id: string; readonly thread: Worker; readonly ceiling: number };
  private idle?: NodeJS.Timeout;

  /** `bytes` is how much the process may grow. */
  constructor(
    private readonly entry: URL,
    private readonly bytes: number,
  ) {}

  /** `orderFor` is told whether the thread is new. After a fault the thread is gone. */
  async run<Given extends Order>(
    run: ThreadRun,
    orderFor: (isNew: boolean) => Given | Promise<Given>,
  ): Promise<Products[Given['kind']]> {
    clearTimeout(this.idle);
    try {
      if (this.current?.id !== run.id) await this.end();
      const order = await orderFor(this.current === undefined);
      run.signal.throwIfAborted();
      const product = await this.obey(order, run);
      this.idle = setTimeout(() => void this.end(), IDLE_MILLISECONDS).unref();
      return product as Products[Given['kind']];
    } catch (error) {
      await this.end();
      throw error;
    }
  }

  async end(): Promise<void> {
    clearTimeout(this.idle);
    const { current } = this;
    this.current = undefined;
    await current?.thread.terminate();
  }

  private async obey(order: Order, { id, signal, report, save }: ThreadRun): Promise<unknown> {
    const mebibytes = Math.round(this.bytes / MIB);
    if (this.current) this.current.thread.postMessage(order);
    else {
      const ceiling = process.memoryUsage.rss() + this.bytes;
      const resourceLimits = { maxOldGenerationSizeMb: mebibytes };
      const thread = new Worker(this.entry, { workerData: order, resourceLimits });
      this.current = { id, thread, ceiling };
      // One that dies while it waits is forgotten.
      thread.on('error', () => {});
      thread.on('exit', () => this.current?.thread === thread && (this.current = undefined));
    }
    const { thread, ceiling } = this.current;
    const undo: (() => unknown)[] = [];
    const listen = <Value>(event: string, listener: (value: Value) => void): void => {
      thread.on(event, listener);
      undo.push(() => thread.off(event, listener));
    };
    try {
      return await new Promise((resolve, reject) => {
        const stop = (): void => reject(signal.reason);
        signal.addEventListener('abort', stop);
        const watch = setInterval(() => {
          if (process.memoryUsage.rss() > ceiling) reject(outOfMemory(mebibytes));
        }, WATCH_MILLISECONDS);
        undo.push(
          () => signal.removeEventListener('abort', stop),
          () => clearInterval(watch),
        );
        listen('message', (message: Message) => {
          if ('progress' in message) report(message.progress);
          else if ('checkpoint' in message) save?.(message.checkpoint);
          else if ('product' in message) resolve(message.product);
          else reject(new PermanentJobError(message.permanentFault));
        });
        listen('error', (error: Error) => {
          reject(ALLOCATION_FAILED.test(error.message) ? outOfMemory(mebibytes) : error);
        });
        listen('exit', (code: number) => {
          reject(new Error(`the job's thread ended early, with code ${code}`));
        });
      });
    } finally {
      for (const action of undo) action();
    }
  }
}

function outOfMemory(mebibytes: number): PermanentJobError {
  return new PermanentJobError(
    `the job ran out of memory (its limit is ${mebibytes} MiB); use a coarser mesh, ` +
      'lower training.maxSize, maxCells or samples, or give the workers more (RITZ_JOB_MIB)',
  );
}
