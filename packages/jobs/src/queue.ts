export type JobState = 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';

/** A job as stored. `Task`, `Progress` and `Result` are JSON data. Times are ISO 8601. */
export interface Job<Task, Progress, Result> {
  readonly id: string;
  readonly state: JobState;
  readonly task: Task;
  readonly progress?: Progress;
  readonly result?: Result;
  readonly error?: { readonly message: string };
  readonly createdAt: string;
  readonly startedAt?: string;
  readonly finishedAt?: string;
  readonly notice?: Notice;
}

/** The news of a job's end, which is owed to its submitter while `pending`. */
export interface Notice {
  readonly state: 'pending' | 'delivered' | 'failed';
  readonly tries: number;
  /** In milliseconds since 1970. No try starts earlier. */
  readonly due: number;
  /** Of the last try. */
  readonly error?: string;
}

export interface ListOptions<Result> {
  readonly cursor?: string;
  readonly limit: number;
  /** Shortens each result as it is read, so that a page of large ones is never in memory. */
  readonly brief?: (result: Result) => Result;
}

/** The side that submits and watches. A queue that cannot be reached throws `QueueUnavailableError`. */
export interface JobQueue<Task, Progress, Result> {
  /**
   * `id` is a UUID. It is the caller's so that a job's uploads can be stored before it is queued.
   * An id that is known already gives that job as it stands, and queues nothing. Beyond
   * `mostQueued` waiting jobs it throws `QueueFullError`, however many submit at once.
   */
  submit(
    id: string,
    task: Task,
    mostQueued?: number,
    owesNotice?: boolean,
  ): Promise<Job<Task, Progress, Result>>;
  get(id: string): Promise<Job<Task, Progress, Result> | undefined>;
  /** Newest first. `next` is set when more follow. A cursor that is none throws `BadCursorError`. */
  list(
    options: ListOptions<Result>,
  ): Promise<{ items: Job<Task, Progress, Result>[]; next?: string }>;
  /** Cancels a queued or running job, wherever it runs. One that has finished or committed stays as it is. */
  cancel(id: string): Promise<Job<Task, Progress, Result> | undefined>;
  /** The ids of some finished jobs whose notice is due. */
  dueNotices(most: number): Promise<string[]>;
  /** Changes a job's notice atomically. `change` may be called again, if another got there first. */
  updateNotice(id: string, change: (notice: Notice) => Notice): Promise<void>;
  /** Removes the jobs that finished before `time`, and gives how many. */
  expire(time: Date): Promise<number>;
  /** How many jobs wait and how many run. Also the queue's health check. */
  counts(): Promise<{ queued: number; running: number }>;
  /** Tells all who share the queue that the store of models has changed. */
  announce(): Promise<void>;
  /** A text that changes with every announcement. */
  revision(): Promise<string>;
  close(): Promise<void>;
}

/** A job as one of its runs sees it. */
export interface RunningJob<Task, Result> {
  readonly id: string;
  readonly task: Task;
  /** What an earlier run committed. This run has only to finish that. */
  readonly committed?: Result;
  /**
   * Fixes the result, before anything is done that others can see. From then on the job cannot be
   * cancelled. It throws if the job has been, or belongs to another run.
   */
  commit(result: Result): Promise<void>;
  /** If this run is to do one step of the job, that step's key. It then gives a `StepDone`. */
  readonly step?: string;
  /** Of the steps that were done when this run began. */
  readonly results: StepResults;
}

/** JSON data by the step's key. Each is small: what is large goes in a store. */
export type StepResults = Readonly<Record<string, unknown>>;

/**
 * What a run gives to have some steps done, in any order and by any consumers. Callers see one job
 * that is still running. Once all are done the job is run again, and may be split again.
 */
export class Split {
  constructor(
    /** Each is made of letters, digits and dashes. */
    readonly keys: readonly string[],
    /** Of steps that this run has done itself. */
    readonly results: StepResults = {},
  ) {}
}

export class StepDone<Progress> {
  constructor(
    readonly result: unknown,
    /** The whole job's progress, given the results of all its steps so far. */
    readonly progress: (results: StepResults) => Progress,
  ) {}
}

/**
 * Does one job, or one step of it. `signal` aborts when the job is cancelled, its lock is lost or the consumer closes,
 * and the processor then settles promptly. `PermanentJobError` fails the job at once; any other
 * error is tried again a few times.
 */
export type Processor<Task, Progress, Result> = (
  job: RunningJob<Task, Result>,
  report: (progress: Progress) => void,
  signal: AbortSignal,
) => Promise<Result | Split | StepDone<Progress>>;

export interface ConsumerOptions {
  /** Told of faults that the consumer outlives: a lost connection, a run that threw. */
  readonly onError?: (error: Error) => void;
  /** The pause before a job's second run, which doubles for each later one. Default: 1,000. */
  readonly retryMs?: number;
}

/** The side that works, one job at a time. */
export interface JobConsumer {
  /** Stops, and hands a running job back to the queue. */
  close(): Promise<void>;
}

export class PermanentJobError extends Error {
  override readonly name: string = 'PermanentJobError';
}

export class QueueUnavailableError extends Error {
  override readonly name: string = 'QueueUnavailableError';
}

export class QueueFullError extends Error {
  override readonly name: string = 'QueueFullError';
}

export class BadCursorError extends Error {
  override readonly name: string = 'BadCursorError';
}
