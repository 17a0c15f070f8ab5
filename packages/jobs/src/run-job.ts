import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type ConsumerOptions,
  PermanentJobError,
  type Processor,
  Split,
  StepDone,
} from './queue.ts';
import { type Change, ended, isFinished, type Outcome, started, type Status } from './status.ts';
import { stepEnded, stepOf, stepStarted } from './steps.ts';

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

/** What a delivery needs next: nothing, another run after so many milliseconds, or these steps first. */
export type Next = undefined | number | { readonly steps: readonly string[] };

/** Runs a job once, if it is unfinished. */
export async function runJob<T, P, R>(
  delivery: Delivery<T, P, R>,
  processor: Processor<T, P, R>,
  options: ConsumerOptions,
): Promise<Next> {
  const { id, task } = delivery;
  if (delivery.signal.aborted) return 0;
  const run = randomUUID();
  const first = await delivery.update((status) => started(status, run));
  if (first?.run !== run) return undefined;

  let { progress } = first;
  const updateOwn = (change: Change<P, R>): Promise<Status<P, R> | undefined> =>
    delivery.update((status) => (status.run === run ? change({ ...status, progress }) : status));
  const isOwn = async (change: Change<P, R> = (status) => status): Promise<boolean> =>
    (await updateOwn(change))?.run === run;

  const outcome = await attempt(delivery, options, isOwn, async (working): Promise<Outcome<R>> => {
    const commit = async (committed: R): Promise<void> => {
      if (!(await isOwn((status) => ({ ...status, committed })))) working.abort();
      working.signal.throwIfAborted();
    };
    const job = { id, task, committed: first.committed, commit, results: first.results ?? {} };
    const result = await processor(job, (latest) => (progress = latest), working.signal);
    if (result instanceof StepDone) throw new TypeError("a job gave a step's result");
    return result instanceof Split ? { kind: 'split', split: result } : { kind: 'success', result };
  });

  const status = await updateOwn((own) => ended(own, outcome));
  // If another run has taken over, this delivery may still be the job's only one: it is kept.
  if (!status || isFinished(status)) return undefined;
  if (outcome.kind === 'split' && status.steps) return { steps: Object.keys(status.steps) };
  return pauseAfter(outcome, status.failures, options);
}

/** Runs one step of a job once, if the job still waits for it. Gives the pause before another run. */
export async function runStep<T, P, R>(
  delivery: Delivery<T, P, R>,
  step: string,
  processor: Processor<T, P, R>,
  options: ConsumerOptions,
): Promise<number | undefined> {
  const { id, task, update } = delivery;
  if (delivery.signal.aborted) return 0;
  const run = randomUUID();
  const first = await update((status) => stepStarted(status, step, run));
  const holds = (status?: Status<P, R>): boolean => stepOf(status, step)?.run === run;
  if (!holds(first)) return undefined;

  const isOwn = async (): Promise<boolean> => holds(await update((status) => status));
  const outcome = await attempt(delivery, options, isOwn, async ({ signal }) => {
    const commit = (): Promise<void> => Promise.reject(new TypeError('a step cannot commit'));
    const job = { id, task, commit, step, results: first?.results ?? {} };
    const result = await processor(job, () => {}, signal);
    if (!(result instanceof StepDone)) throw new TypeError('a step gave no StepDone');
    return { kind: 'success', result };
  });

  const status = await update((own) => (holds(own) ? stepEnded(own, step, outcome) : own));
  const left = stepOf(status, step);
  return left && pauseAfter(outcome, left.failures, options);
}

/** Does the work of one run, and aborts it once `isOwn` says that the run is no longer wanted. */
async function attempt<Result>(
  { id, signal }: { readonly id: string; readonly signal: AbortSignal },
  { onError }: ConsumerOptions,
  isOwn: () => Promise<boolean>,
  work: (working: AbortController) => Promise<Outcome<Result>>,
): Promise<Outcome<Result>> {
  const working = new AbortController();
  const stop = (): void => working.abort();
  let settled = false;
  const watch = async (): Promise<void> => {
    for (await sleep(WATCH_MS); !settled && !working.signal.aborted; await sleep(WATCH_MS)) {
      try {
        if (!(await isOwn()) && !settled) stop();
      } catch (error) {
        if (!settled) onError?.(error as Error);
      }
    }
  };

  signal.addEventListener('abort', stop);
  try {
    signal.throwIfAborted();
    void watch();
    return await work(working);
  } catch (error) {
    if (signal.aborted || working.signal.aborted) return { kind: 'again' };
    const message = error instanceof Error ? error.message : String(error);
    if (error instanceof PermanentJobError) return { kind: 'permanent failure', message };
    onError?.(new Error(`job ${id}: ${message}`, { cause: error }));
    return { kind: 'failure', message };
  } finally {
    settled = true;
    signal.removeEventListener('abort', stop);
  }
}

function pauseAfter(
  { kind }: Outcome<unknown>,
  failures: number,
  { retryMs = FIRST_RETRY_MS }: ConsumerOptions,
): number {
  return kind === 'again' ? 0 : retryMs * 2 ** (failures - 1);
}
