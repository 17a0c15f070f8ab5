import { EventEmitter, once } from 'node:events';
import type { ConsumerOptions, JobConsumer, Processor } from '../queue.ts';
import { runJob, runStep, type Delivery } from '../run-job.ts';

/** The pause before a job is tried again when its file could not be written. */
const DISK_RETRY_MS = 1000;

/** Hands a local queue's jobs to its consumers. */
export class LocalRunner<Task, Progress, Result> {
  /** The jobs that a consumer may take, the next one first. */
  readonly #ready: string[] = [];
  readonly #events = new EventEmitter<{ ready: [] }>();
  readonly #consumers: JobConsumer[] = [];

  constructor(
    private readonly find: (
      id: string,
    ) => Omit<Delivery<Task, Progress, Result>, 'signal'> | undefined,
  ) {}

  offer(id: string, end: 'push' | 'unshift' = 'push'): void {
    this.#ready[end](id);
    this.#events.emit('ready');
  }

  consume(processor: Processor<Task, Progress, Result>, options: ConsumerOptions): JobConsumer {
    const closing = new AbortController();
    const working = this.#work(processor, options, closing.signal);
    const consumer = {
      close: (): Promise<void> => {
        closing.abort();
        return working;
      },
    };
    this.#consumers.push(consumer);
    return consumer;
  }

  close(): Promise<unknown> {
    return Promise.all(this.#consumers.map((each) => each.close()));
  }

  async #work(
    processor: Processor<Task, Progress, Result>,
    options: ConsumerOptions,
    signal: AbortSignal,
  ): Promise<void> {
    while (!signal.aborted) {
      const id = this.#ready.shift();
      if (id === undefined) {
        // This rejects only on abort, which ends the loop.
        await once(this.#events, 'ready', { signal }).catch(() => {});
        continue;
      }
      // A job that was cancelled while it waited may have expired since.
      const job = this.find(id);
      if (!job) continue;
      const pause = await runInTurn({ ...job, signal }, processor, options).catch(
        (error: Error) => {
          options.onError?.(error);
          return DISK_RETRY_MS;
        },
      );
      if (pause === 0) this.offer(id, 'unshift');
      else if (pause) setTimeout(() => this.offer(id), pause).unref();
    }
  }
}

/** Runs a job, and then any steps that it asks for. Gives the pause before the job's next run. */
async function runInTurn<T, P, R>(
  delivery: Delivery<T, P, R>,
  processor: Processor<T, P, R>,
  options: ConsumerOptions,
): Promise<number | undefined> {
  const next = await runJob(delivery, processor, options);
  if (typeof next !== 'object') return next;
  for (const step of next.steps) {
    // The job's next run asks again for the steps that are left.
    const pause = await runStep(delivery, step, processor, options);
    if (pause !== undefined) return pause;
  }
  return 0;
}
