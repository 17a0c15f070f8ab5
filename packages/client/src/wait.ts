import { JobError, RitzError } from './errors.ts';
import type { Job, Progress } from './types.ts';

export interface WaitOptions {
  /** Called with the job as it stands, and then whenever its progress changes. */
  readonly onProgress?: (progress: Progress, job: Job) => void;
  /** Ends the waiting. The job goes on. */
  readonly signal?: AbortSignal;
}

const SHORTEST_PAUSE_MILLISECONDS = 100;
const LONGEST_PAUSE_MILLISECONDS = 1000;
/** A job outlives a restart of its server, so the wait should too. */
const OUTAGE_MILLISECONDS = 60_000;
const PASSING_FAULTS = [0, 429, 502, 503, 504];

/** Asks again and again, which no proxy's time limit can cut off as it would a stream of events. */
export async function waitFor(
  first: Job,
  getJob: () => Promise<Job>,
  { onProgress, signal }: WaitOptions,
): Promise<Job> {
  let job = first;
  let reported = '';
  let answeredAt = Date.now();
  let pause = SHORTEST_PAUSE_MILLISECONDS;
  for (;;) {
    const progress = JSON.stringify(job.progress);
    if (progress !== reported) {
      onProgress?.(job.progress, job);
      reported = progress;
      pause = SHORTEST_PAUSE_MILLISECONDS;
    }
    if (job.state === 'succeeded') return job;
    if (job.state !== 'queued' && job.state !== 'running') throw new JobError(job);
    await sleep(pause, signal);
    pause = Math.min(1.2 * pause, LONGEST_PAUSE_MILLISECONDS);
    try {
      job = await getJob();
      answeredAt = Date.now();
    } catch (error) {
      const mayPass = error instanceof RitzError && PASSING_FAULTS.includes(error.status);
      if (!mayPass || Date.now() - answeredAt > OUTAGE_MILLISECONDS) throw error;
    }
  }
}

function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    }, milliseconds);
    signal?.addEventListener('abort', abort, { once: true });
  });
}
