import { withThreads } from '@ritz/linalg';
import {
  modelSize,
  type FieldData,
  type GreedyStep,
  type Progress,
  type ReducedModel,
} from '@ritz/model';
import type { AffineSystem, TrainingSettings } from '@ritz/problem';
import { fieldOperators } from './field-operators.ts';
import { runGreedy } from './greedy.ts';
import type { Checkpoint } from './journal.ts';
import { Reducer } from './reduction/reducer.ts';
import { basisTargets } from './reduction/strategies.ts';
import { setUp } from './set-up.ts';
import { shortfall, wideOutputs } from './warnings.ts';

export interface RunOptions {
  readonly checkpoint?: Checkpoint;
  readonly threads?: number;
}

interface Trained {
  readonly model: ReducedModel;
  readonly field: FieldData;
}

/** Stands in the history for a bound that is relative to a reduced solution of zero. */
const LARGEST_RECORDED = 1e30;

/**
 * Builds a reduced model, which does not depend on the number of threads. It blocks until it is done,
 * and throws an InputError for a problem that has none.
 */
export function train(
  system: AffineSystem,
  report: (progress: Progress) => void = () => {},
  { checkpoint, threads = 1 }: RunOptions = {},
): Trained {
  return withThreads(threads, () => build(system, report, checkpoint));
}

function build(
  system: AffineSystem,
  report: (progress: Progress) => void,
  checkpoint?: Checkpoint,
): Trained {
  const started = performance.now();
  const { name, training: settings } = system;
  report({ phase: 'stability', fraction: 0.05 });
  const { prepared, kind, full, sampling } = setUp(system, checkpoint);
  const stability = kind.stability(full, sampling);

  const reducer = new Reducer(full, kind, stability, settings);
  const bases = basisTargets(reducer, settings);
  const ofBases = (bounds: readonly number[]): number => Math.max(...bounds.slice(0, bases.length));
  const history: GreedyStep[] = [];
  let progress: Progress = { phase: 'greedy', fraction: 0.15 };
  const { largest, samples } = runGreedy([...bases, ...stability.targets], {
    ...sampling,
    onStep: (bounds) => {
      const step = {
        size: modelSize(reducer.evaluator().state.system),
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

  const reduced = reducer.evaluator().state.system;
  const { unknowns } = prepared;
  const { guarantee } = kind;
  const field = {
    ...reducer.field(unknowns),
    mesh: system.mesh,
    operators: fieldOperators(system, prepared),
  };
  const warnings = shortfall(bases, largest, { size: modelSize(reduced), guarantee }, settings);
  const converged = warnings.length === 0;
  if (prepared.load.length + prepared.lifting.length === 0)
    warnings.push('the load is zero everywhere, so the solution is too');
  else if (converged) warnings.push(...wideOutputs(reduced, samples, settings));
  warnings.unshift(...(system.warnings ?? []));
  const seconds = (performance.now() - started) / 1000;
  const training = {
    seconds,
    converged,
    tolerance: settings.tolerance,
    samples: samples.length,
    history,
    warnings,
  };
  return { model: { ...reduced, name, unknowns, guarantee, training }, field };
}

/** Bounds fall about geometrically, so progress is counted in digits. */
function shareDone({ size, bound }: GreedyStep, { maxSize, tolerance }: TrainingSettings): number {
  return Math.min(
    Math.max(size / maxSize, Math.log(bound) / Math.log(Math.min(tolerance, 0.5))),
    1,
  );
}
