import { checkShape } from '@ritz/schema';
import { TrainingOptions, type ProblemDocument } from './schema.ts';

export const TRAINING_DEFAULTS: Required<TrainingOptions> = {
  tolerance: 1e-6,
  maxSize: 100,
  samples: 1000,
  seed: 1,
  norm: 'inner-product',
  greedy: 'two-samplings',
  targets: 'fixed',
  supremizers: 'snapshot',
};

/** The document with these options in place of its own. Those not given stay as they are. */
export function withTraining(
  document: ProblemDocument,
  options: TrainingOptions = {},
): ProblemDocument {
  const given = Object.entries(checkShape(TrainingOptions, options, 'training')).filter(
    ([, value]) => value !== undefined,
  );
  if (given.length === 0) return document;
  return { ...document, training: { ...document.training, ...Object.fromEntries(given) } };
}
