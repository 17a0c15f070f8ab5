import { withThreads } from '@ritz/linalg';
import type { FieldSection, GreedyStep, ModelData, Progress } from '@ritz/model';
import { openSurrogate } from '@ritz/online';
import type { Problem, TrainingSettings } from '@ritz/problem';
import { runGreedy } from './greedy.ts';
import type { Checkpoint } from './journal.ts';
import { reductorOf } from './reductors.ts';
import { shortfall, wideOutputs } from './warnings.ts';

export interface RunOptions {
  readonly checkpoint?: Checkpoint;
  readonly threads?: number;
}

interface Trained {
  readonly model: ModelData;
  readonly field: FieldSection;
}

/** Stands in the history for a bound that is relative to a reduced solution of zero. */
const LARGEST_RECORDED = 1e30;

/**
 * Builds a reduced model, which does not depend on the number of threads. It blocks until it is done,
 * and throws an InputError for a problem that has none.
 */
export function train(
  problem: Problem,
  report: (progress: Progress) => void = () => {},
  { checkpoint, threads = 1 }: RunOptions = {},
): Trained {
  return withThreads(threads, () => build(problem, report, checkpoint));
}

function build(
  problem: Problem,
  report: (progress: Progress) => void,
  checkpoint?: Checkpoint,
): Trained {
  const started = performance.now();
  const { name, parameters, training: settings } = problem;
  report({ phase: 'stability', fraction: 0.05 });
  const { kind, start } = reductorOf(problem);
  const reduction = start(problem, checkpoint);
  const { bases, others } = reduction.goals();
  const ofBases = (bounds: readonly number[]): number => Math.max(...bounds.slice(0, bases.length));
  const history: GreedyStep[] = [];
  let progress: Progress = { phase: 'greedy', fraction: 0.15 };
  const { largest, samples } = runGreedy([...bases, ...others], {
    ...reduction.sampling,
    onStep: (bounds) => {
      const step = {
        size: reduction.size(),
        bound: Math.min(ofBases(bounds), LARGEST_RECORDED),
      };
      if (step.size === 0) return;
      if (history.at(-1)?.size === step.size) history.pop();
      history.push(step);
      report(
        (progress = {
          phase: 'greedy',
          fraction: Math.max(progress.fraction, 0.15 + 0.75 * shareDone(step, settings)),
          ...step,
        }),
      );
    },
    onValidation: () => report({ ...progress, phase: 'validating' }),
  });

  const { unknowns, guarantee } = reduction.facts;
  const { data, field } = reduction.finish();
  const { warnings: own = [] } = reduction;
  const missed = shortfall(bases, largest, { size: reduction.size(), guarantee }, settings);
  const training = {
    seconds: 0,
    converged: missed.length === 0,
    tolerance: settings.tolerance,
    samples: samples.length,
    history,
    warnings: [...(problem.warnings ?? []), ...missed, ...own],
  };
  const model = { ...data, kind, name, parameters: [...parameters], unknowns, guarantee, training };
  if (missed.length + own.length === 0) {
    training.warnings.push(...wideOutputs(openSurrogate(model), samples, settings));
  }
  training.seconds = (performance.now() - started) / 1000;
  return { model, field };
}

/** Bounds fall about geometrically, so progress is counted in digits. */
function shareDone({ size, bound }: GreedyStep, { maxSize, tolerance }: TrainingSettings): number {
  return Math.min(
    Math.max(size / maxSize, Math.log(bound) / Math.log(Math.min(tolerance, 0.5))),
    1,
  );
}
