import type { Job, JobQueue, Processor } from '@ritz/jobs';
import type { Progress, VerificationReport, VerificationRequest } from '@ritz/model';
import type { ProblemDocument } from '@ritz/problem/document';

/**
 * What a job is to do, as stored in the queue. A training's files are the job's uploads, under the
 * names that the document writes. `model` is an id.
 */
export type Task = {
  /** 2 if it has `time` or `maxCells`, which a worker of format 1 would pass over. */
  version: 1 | 2;
  /** A hash of all that was submitted, if that came with an idempotency key. */
  fingerprint?: string;
  /** The URL to call when the job has ended. */
  webhook?: string;
} & (
  | { kind: 'train'; document: ProblemDocument }
  | { kind: 'verify'; model: string; request: VerificationRequest }
);

/** `model` is the id of the model that was trained or verified. */
export type TaskResult = { model: string; warnings?: string[]; verification?: VerificationReport };

export type TaskQueue = JobQueue<Task, Progress, TaskResult>;
export type TaskJob = Job<Task, Progress, TaskResult>;
export type TaskProcessor = Processor<Task, Progress, TaskResult>;
