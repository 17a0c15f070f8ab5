import { checkShape } from '@ritz/schema';
import type { ProblemDocument } from './schema.ts';
import { TrainingOptions } from './training-options.ts';

export const TRAINING_DEFAULTS: Required<TrainingOptions> = {
  tolerance: 1e-6,
  maxSize: 100,
  maxCells: 1,
  samples: 1000,
  seed: 1,
  norm: 'inner-product',
  greedy: 'two-samplings',
  targets: 'fixed',
  adjointFields: false,
  supremizers: 'snapshot',
  exactAt: [],
};

/** Each sample costs two reduced solves, and the estimate needs a basis far more accurate than the tolerance. */
export const NONLINEAR_DEFAULTS: TrainingOptions = { tolerance: 1e-4, samples: 100 };

/** Time and memory grow with the cells times the unknowns, so the default limits that too. */
const BY_DEFAULT = { cells: 32, unknownsInAll: 500_000 };
/** The default tolerance is a hope, and not worth many times the work. A bound above this is poor. */
const CUT_UNASKED_ABOVE = 0.01;

/** Whoever sets `maxSize` has chosen how large the model may be, and gets cells only by asking. */
export function withDefaultOptions(
  options: TrainingOptions | undefined,
  unknowns: number,
): Required<TrainingOptions> & { cutAbove?: number } {
  const affordable = Math.min(Math.floor(BY_DEFAULT.unknownsInAll / unknowns), BY_DEFAULT.cells);
  const maxCells = options?.maxSize === undefined ? Math.max(affordable, 1) : 1;
  const isAsked = (options?.tolerance ?? options?.maxCells) !== undefined;
  const cutAbove = isAsked ? undefined : CUT_UNASKED_ABOVE;
  return { ...TRAINING_DEFAULTS, maxCells, cutAbove, ...options };
}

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
