import { fail } from './formulas.ts';
import type { ProblemDocument } from './schema.ts';
import { NONLINEAR_DEFAULTS, TRAINING_DEFAULTS } from './training.ts';

const FOR_LINEAR_PROBLEMS = ['greedy', 'targets', 'adjointFields', 'supremizers', 'norm'] as const;

type Options = NonNullable<ProblemDocument['training']>;

/** It refuses the options that would have no effect. */
export function nonlinearOptions(given: Options = {}): Options {
  if ((given.maxCells ?? 1) > 1) {
    const fault = 'a nonlinear model is one cell; remove it, and train a model for each range';
    fail(['training', 'maxCells'], fault);
  }
  for (const key of FOR_LINEAR_PROBLEMS) {
    if (key in given && given[key] !== TRAINING_DEFAULTS[key])
      fail(['training', key], 'has no effect on a nonlinear problem; remove it');
  }
  return { ...NONLINEAR_DEFAULTS, ...given, maxCells: 1 };
}
