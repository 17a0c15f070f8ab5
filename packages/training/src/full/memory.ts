import { totalmem } from 'node:os';
import { resourceLimits } from 'node:worker_threads';
import { CapacityError, type IndefiniteAnalysis, Ldl } from '@ritz/linalg';

const MIB = 2 ** 20;

/** Refuses, before any work is done on it, a factor that cannot fit in the machine or in the job. */
export function checkRoom(unknowns: number, bytes: number): void {
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const left = machine - process.memoryUsage.rss();
  // A worker gives a job's thread the job's limit.
  const job = (resourceLimits.maxOldGenerationSizeMb ?? Infinity) * MIB;
  if (bytes <= Math.min(left, job)) return;
  const [needed, limit] = [bytes, Math.min(left, job)].map((own) =>
    Math.ceil(own / MIB).toLocaleString('en'),
  );
  throw new CapacityError(
    `factorizing ${unknowns.toLocaleString('en')} unknowns needs ${needed} MiB of memory, and ` +
      (job < left
        ? `a job may have ${limit} MiB; use a coarser mesh, or give the workers more (RITZ_JOB_MIB)`
        : `this machine has ${limit} MiB left; use a coarser mesh, or a larger machine`),
  );
}

/** Room for an indefinite factor, if it fits. */
export function newLdl(analysis: IndefiniteAnalysis): Ldl {
  checkRoom(analysis.size, analysis.bytes);
  return new Ldl(analysis);
}
