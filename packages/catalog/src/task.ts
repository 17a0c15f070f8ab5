import type { Job, JobQueue, Processor } from '@ritz/jobs';
import type { Progress, VerificationReport, VerificationRequest } from '@ritz/model';
import type { ProblemDocument } from '@ritz/problem/document';

/**
 * What a job is to do, as stored in the queue. A training's files are the job's uploads, under the
 * names that the document writes, and a study's request is its upload `STUDY_REQUEST`. `model` is an id.
 */
export type Task = {
  /** A worker of format 1 refuses 2. It would pass over a document's newer keys, and train another problem. */
  version: 1 | 2;
  /** A hash of all that was submitted, if that came with an idempotency key. */
  fingerprint?: string;
  /** The folder of its uploads among those of the submissions with that key. If absent, `fingerprint`. */
  submission?: string;
  /** The URL to call when the job has ended. */
  webhook?: string;
} & (
  | { kind: 'train'; document: ProblemDocument }
  | { kind: 'verify'; model: string; request: VerificationRequest }
  | { kind: 'study'; model: string; query: string; enrich?: boolean }
);

export const STUDY_REQUEST = 'request';

export type TaskResult = {
  /** The id of the model that was trained, verified or studied. */
  model: string;
  /** Of that model, if the job has published it. */
  name?: string;
  warnings?: string[];
  verification?: VerificationReport;
};

export type TaskQueue = JobQueue<Task, Progress, TaskResult>;
export type TaskJob = Job<Task, Progress, TaskResult>;
export type TaskProcessor = Processor<Task, Progress, TaskResult>;
