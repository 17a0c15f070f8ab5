import { InputError } from '@ritz/errors';
import { pointInStep, type Run, type VerificationReport } from '@ritz/model';
import type { Problem } from '@ritz/problem';
import { dynamicsOf, readSchedule, simulate, type Answers } from '@ritz/studies';
import { withExpressionValues } from './expressions.ts';
import { reductorOf } from './reductors.ts';
import { Sampler } from './sampling.ts';

/** A random run has two parts of this many steps, and its signals jump between them. */
const STEPS_A_PART = 10;

export function randomRun(answers: Answers, seed: number): Run {
  const { parameters } = answers.surrogate;
  const { signals, step } = dynamicsOf(answers);
  const points = new Sampler(parameters, seed).fresh(2);
  const valuesOf = (k: number): number | number[] =>
    signals[k]
      ? points.flatMap((point) => new Array<number>(STEPS_A_PART).fill(point[k]))
      : points[0][k];
  return {
    parameters: Object.fromEntries(parameters.map(({ name }, k) => [name, valuesOf(k)])),
    step,
    steps: 2 * STEPS_A_PART,
  };
}

/** Steps the full problem through a run, and finds where each output comes nearest to its bound. */
export function verifyRun(
  answers: Answers,
  run: Run & { size: number },
  problem: Problem,
  onStep: (share: number) => void,
): NonNullable<VerificationReport['run']> {
  if (run.state !== undefined) {
    throw new InputError(
      'run.state: the full problem cannot start from a reduced state; give the whole run',
    );
  }
  const { times, outputs: reduced } = simulate(answers, run);
  const outputs: NonNullable<VerificationReport['run']>['outputs'] = {};
  const schedule = readSchedule(answers, run);
  reductorOf(problem).runTruth!(problem)(schedule, (k, truths) => {
    onStep(k / times.length);
    const point = pointInStep(schedule, k);
    for (const [name, full] of Object.entries(withExpressionValues(problem, point, truths))) {
      const [value, bound] = [reduced[name].values[k], reduced[name].bounds[k]];
      if (value === null || bound === null || (Number.isNaN(full) && !(name in truths))) continue;
      const error = Math.abs(full - value);
      const worst = outputs[name];
      if (!worst || !(error / bound <= worst.error / worst.bound))
        outputs[name] = { time: times[k], full, error, bound, unit: reduced[name].unit };
    }
  });
  const withinBounds = Object.values(outputs).every(({ error, bound }) => error <= bound);
  return { steps: times.length, withinBounds, outputs };
}
