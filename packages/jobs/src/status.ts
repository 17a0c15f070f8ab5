import type { Job, Notice } from './queue.ts';

/** The version of the stored form of a job, in a folder and in Redis alike. */
export const JOB_FORMAT = 1;
/** A job fails for good when this many of its runs have thrown or died. */
const MOST_FAILURES = 5;

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/**
 * The part of a job that changes, as stored. `started`, `interrupted`, `ended` and `cancelled` are
 * its only transitions. Each returns its argument where it does not apply, as to a finished job.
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
}

/** What a run leaves behind. `again` asks for another run, and `failure` if any are left. */
export type Outcome<Result> =
  | { readonly kind: 'success'; readonly result: Result }
  | { readonly kind: 'failure' | 'permanent failure'; readonly message: string }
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
  return ready.state === 'queued' ? { ...ready, state: 'running', startedAt: now(), run } : ready;
}

/** For a job found running with nobody at work on it. */
export function interrupted<P, R>(status: Status<P, R>): Status<P, R> {
  const message =
    `the process that ran this job died, and the job has been tried ${MOST_FAILURES} times; ` +
    'it may need more memory than the machine has';
  return ended(status, { kind: 'failure', message });
}

export function ended<P, R>(status: Status<P, R>, outcome: Outcome<R>): Status<P, R> {
  if (status.state !== 'running') return status;
  if (outcome.kind === 'success') {
    return { ...finished(status), state: 'succeeded', result: outcome.result };
  }
  const failures = status.failures + (outcome.kind === 'again' ? 0 : 1);
  if (outcome.kind === 'again' || (outcome.kind === 'failure' && failures < MOST_FAILURES)) {
    const { createdAt, committed, notice } = status;
    return { state: 'queued', createdAt, failures, committed, notice };
  }
  return { ...finished(status), state: 'failed', failures, error: { message: outcome.message } };
}

export function cancelled<P, R>(status: Status<P, R>): Status<P, R> {
  if (isFinished(status) || status.committed !== undefined) return status;
  return { ...finished(status), state: 'cancelled' };
}

function finished<P, R>(status: Status<P, R>): Status<P, R> {
  return { ...status, run: undefined, committed: undefined, finishedAt: now() };
}

function now(): string {
  return new Date().toISOString();
}
