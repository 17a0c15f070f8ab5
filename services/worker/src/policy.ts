import { totalmem } from 'node:os';

/** What whoever runs a worker may choose. docs/reference/running.md names the setting of each. */
export interface JobPolicy {
  /** For one run of a job, or of one of its steps. */
  readonly jobSeconds: number;
  /** How much the process may grow during a job. */
  readonly jobBytes: number;
  /** For training. Default: one for each core. */
  readonly jobThreads?: number;
  readonly checkpointSeconds: number;
  /** How long a finished job is kept. */
  readonly keepSeconds: number;
}

/** It leaves room to notice the growth before the system ends the whole process. */
const SHARE_OF_MEMORY = 0.7;

export const DEFAULT_JOB_POLICY: JobPolicy = {
  jobSeconds: 6 * 3600,
  jobBytes: SHARE_OF_MEMORY * Math.min(totalmem(), process.constrainedMemory() || Infinity),
  checkpointSeconds: 30,
  keepSeconds: 7 * 24 * 3600,
};
