// How the steps of a job change its status. Each step has its own runs and its own count of failures.
import type { StepDone } from './queue.ts';
import { DIED, failed, isFinished, MOST_FAILURES, type Outcome, type Status } from './status.ts';

type Step = NonNullable<Status<unknown, unknown>['steps']>[string];

/** A step that the job waits for. */
export function stepOf(
  status: Status<unknown, unknown> | undefined,
  key: string,
): Step | undefined {
  return status?.steps && !isFinished(status) && Object.hasOwn(status.steps, key)
    ? status.steps[key]
    : undefined;
}

export function stepStarted<P, R>(status: Status<P, R>, key: string, run: string): Status<P, R> {
  const ready = stepOf(status, key)?.run ? stepEnded(status, key, DIED) : status;
  const step = stepOf(ready, key);
  return step ? { ...ready, steps: { ...ready.steps, [key]: { ...step, run } } } : ready;
}

/** A step that fails for good fails the job, which stops the others. */
export function stepEnded<P, R>(
  status: Status<P, R>,
  key: string,
  outcome: Outcome<StepDone<P>>,
): Status<P, R> {
  const { [key]: step, ...others } = status.steps!;
  if (outcome.kind === 'success') {
    const results = { ...status.results, [key]: outcome.result.result };
    return { ...status, steps: others, results, progress: outcome.result.progress(results) };
  }
  const failures = step.failures + ('message' in outcome ? 1 : 0);
  if ('message' in outcome && (outcome.kind !== 'failure' || failures >= MOST_FAILURES))
    return failed(status, outcome.message);
  return { ...status, steps: { ...status.steps, [key]: { failures } } };
}
