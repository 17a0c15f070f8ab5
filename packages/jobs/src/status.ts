import type { Job, Notice, Split, StepResults } from './queue.ts';

/** The version of the stored form of a job, in a folder and in Redis alike. */
export const JOB_FORMAT = 1;
/** A job fails for good when this many of its runs have thrown or died. */
export const MOST_FAILURES = 5;

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/**
 * The part of a job that changes, as stored. Its only transitions are those here and in steps.ts.
 * Each returns its argument where it does not apply, as to a finished job.
 */
export interface Status<Progress, Result> extends Omit<
  Job<never, Progress, Result>,
  'id' | 'task'
> {
  readonly failures: number;
  /** While running: the one run that may report progress and an outcome. */
  readonly run?: string;
  /** The result that a run has bound the job to. */
  readonly committed?: Result;
  /** The steps that are not yet done, by key. While it waits for them, a running job has no `run`. */
  readonly steps?: Readonly<Record<string, { readonly run?: string; readonly failures: number }>>;
  readonly results?: StepResults;
}

/** What a run leaves behind. `again` asks for another run, and `failure` if any are left. */
export type Outcome<Result> =
  | { readonly kind: 'success'; readonly result: Result }
  | { readonly kind: 'failure' | 'permanent failure'; readonly message: string }
  | { readonly kind: 'split'; readonly split: Split }
  | { readonly kind: 'again' };

export type Change<P, R> = (status: Status<P, R>) => Status<P, R>;

export function isJobId(id: string): boolean {
  return UUID.test(id);
}

export function checkJobId(id: string): void {
  if (!isJobId(id)) throw new RangeError(`${JSON.stringify(id)} is no lower-case UUID`);
}

export function toJob<T, P, R>(id: string, task: T, status: Status<P, R>): Job<T, P, R> {
  const { state, createdAt, progress, result, error, startedAt, finishedAt, notice } = status;
  return { id, state, task, progress, result, error, createdAt, startedAt, finishedAt, notice };
}

export function briefly<T, P, R>(job: Job<T, P, R>, brief?: (result: R) => R): Job<T, P, R> {
  return brief && job.result !== undefined ? { ...job, result: brief(job.result) } : job;
}

export function isFinished({ state }: Status<unknown, unknown>): boolean {
  return state !== 'queued' && state !== 'running';
}

export function finishedBefore({ finishedAt }: Status<unknown, unknown>, time: Date): boolean {
  return finishedAt !== undefined && new Date(finishedAt) < time;
}

/** When the next try of its notice may start, if one is owed. */
export function noticeDue(status: Status<unknown, unknown>): number | undefined {
  return isFinished(status) && status.notice?.state === 'pending' ? status.notice.due : undefined;
}

export function withNotice<P, R>(change: (notice: Notice) => Notice): Change<P, R> {
  return (status) => {
    const notice = status.notice && change(status.notice);
    return notice === status.notice ? status : { ...status, notice };
  };
}

export function submitted<P, R>(owesNotice = false): Status<P, R> {
  const notice = owesNotice ? ({ state: 'pending', tries: 0, due: 0 } as const) : undefined;
  return { state: 'queued', createdAt: now(), failures: 0, notice };
}

export function started<P, R>(status: Status<P, R>, run: string): Status<P, R> {
  const ready = interrupted(status);
  if (ready.state !== 'queued') return ready;
  return { ...ready, state: 'running', startedAt: ready.startedAt ?? now(), run };
}

export const DIED: Outcome<never> = {
  kind: 'failure',
  message:
    `the process that ran this job died, and the job has been tried ${MOST_FAILURES} times; ` +
    'it may need more memory than the machine has',
};

/** For a job found running with nobody at work on it. */
export function interrupted<P, R>(status: Status<P, R>): Status<P, R> {
  const isWaiting = status.state === 'running' && status.steps && status.run === undefined;
  return isWaiting ? { ...status, state: 'queued' } : ended(status, DIED);
}

export function ended<P, R>(status: Status<P, R>, outcome: Outcome<R>): Status<P, R> {
  if (status.state !== 'running') return status;
  if (outcome.kind === 'success') {
    return { ...finished(status), state: 'succeeded', result: outcome.result };
  }
  if (outcome.kind === 'split') {
    const results = { ...status.results, ...outcome.split.results };
    const open = outcome.split.keys.filter((key) => !Object.hasOwn(results, key));
    const steps = Object.fromEntries(
      open.map((key) => [key, { failures: 0, ...status.steps?.[key] }]),
    );
    return { ...status, run: undefined, steps, results };
  }
  const failures = status.failures + (outcome.kind === 'again' ? 0 : 1);
  if (outcome.kind === 'again' || (outcome.kind === 'failure' && failures < MOST_FAILURES)) {
    const { createdAt, committed, notice, steps, results } = status;
    return { state: 'queued', createdAt, failures, committed, notice, steps, results };
  }
  return failed({ ...status, failures }, outcome.message);
}

export function failed<P, R>(status: Status<P, R>, message: string): Status<P, R> {
  return { ...finished(status), state: 'failed', error: { message } };
}

export function cancelled<P, R>(status: Status<P, R>): Status<P, R> {
  if (isFinished(status) || status.committed !== undefined) return status;
  return { ...finished(status), state: 'cancelled' };
}

function finished<P, R>(status: Status<P, R>): Status<P, R> {
  const none = { run: undefined, committed: undefined, steps: undefined, results: undefined };
  return { ...status, ...none, finishedAt: now() };
}

function now(): string {
  return new Date().toISOString();
}
