import type { Job } from './types.ts';

/** A request that failed. For a refusal, the message is the server's `detail`. */
export class RitzError extends Error {
  override readonly name: string = 'RitzError';
  /** The HTTP status, or 0 if no whole answer came. */
  readonly status: number;

  constructor(status: number, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.status = status;
  }
}

/** A job that failed or was cancelled. */
export class JobError extends Error {
  override readonly name: string = 'JobError';
  readonly job: Job;

  constructor(job: Job) {
    super(job.error?.message ?? `job ${job.id} was ${job.state}`);
    this.job = job;
  }
}
