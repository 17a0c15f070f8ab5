import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ConsumerOptions, PermanentJobError, type Processor } from './queue.ts';
import { type Change, ended, isFinished, type Outcome, started, type Status } from './status.ts';

/** How often a running job stores its progress and looks whether it has been cancelled. */
const WATCH_MS = 100;
const FIRST_RETRY_MS = 1000;

/** A job handed to a consumer. It may have finished since, and may be handed over twice. */
export interface Delivery<Task, Progress, Result> {
  readonly id: string;
  readonly task: Task;
  /** Changes the stored status atomically, and gives the new one. */
  update(change: Change<Progress, Result>): Promise<Status<Progress, Result> | undefined>;
  /** Aborts when the consumer must give the job up. */
  readonly signal: AbortSignal;
}

/** Runs a job once, if it is unfinished. Gives the milliseconds until its next run, if it needs one. */
export async function runJob<T, P, R>(
  delivery: Delivery<T, P, R>,
  processor: Processor<T, P, R>,
  { onError, retryMs = FIRST_RETRY_MS }: ConsumerOptions,
): Promise<number | undefined> {
  const { id, task, signal } = delivery;
  if (signal.aborted) return 0;
  const run = randomUUID();
  const first = await delivery.update((status) => started(status, run));
  if (first?.run !== run) return undefined;

  let progress: P | undefined;
  const updateOwn = (change: Change<P, R>): Promise<Status<P, R> | undefined> =>
    delivery.update((status) => (status.run === run ? change({ ...status, progress }) : status));

  const working = new AbortController();
  const stop = (): void => working.abort();
  let settled = false;
  const watch = async (): Promise<void> => {
    for (await sleep(WATCH_MS); !settled && !working.signal.aborted; await sleep(WATCH_MS)) {
      try {
        if ((await updateOwn((status) => status))?.run !== run && !settled) stop();
      } catch (error) {
        if (!settled) onError?.(error as Error);
      }
    }
  };

  const commit = async (committed: R): Promise<void> => {
    if ((await updateOwn((status) => ({ ...status, committed })))?.run !== run) stop();
    working.signal.throwIfAborted();
  };

  let outcome: Outcome<R>;
  signal.addEventListener('abort', stop);
  try {
    signal.throwIfAborted();
    void watch();
    const job = { id, task, committed: first.committed, commit };
    const result = await processor(job, (latest) => (progress = latest), working.signal);
    outcome = { kind: 'success', result };
  } catch (error) {
    outcome = signal.aborted || working.signal.aborted ? { kind: 'again' } : failure(error);
    if (outcome.kind === 'failure') {
      onError?.(new Error(`job ${id}: ${outcome.message}`, { cause: error }));
    }
  } finally {
    settled = true;
    signal.removeEventListener('abort', stop);
  }

  const status = await updateOwn((own) => ended(own, outcome));
  // If another run has taken over, this delivery may still be the job's only one: it is kept.
  if (!status || isFinished(status)) return undefined;
  return outcome.kind === 'again' ? 0 : retryMs * 2 ** (status.failures - 1);
}

function failure(error: unknown): Outcome<never> {
  return {
    kind: error instanceof PermanentJobError ? 'permanent failure' : 'failure',
    message: error instanceof Error ? error.message : String(error),
  };
}
