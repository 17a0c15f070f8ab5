import type { StabilityData } from '@ritz/model';
import type { FullModel } from '../full/full-model.ts';
import { runGreedy, type GreedyOptions, type GreedyTarget } from '../greedy.ts';
import { coefficientExtremes, minTheta } from './min-theta.ts';
import { SuccessiveConstraints } from './scm.ts';

/** How a problem's stability is bounded. */
export interface Stability {
  data(): StabilityData;
  /** What must go on growing beside the bases, so that the bound is positive at their points too. */
  readonly targets: readonly GreedyTarget[];
}

/** The cheapest method that provably applies. Throws if the operator is found not to be coercive. */
export function boundStability(full: FullModel, { samples, fresh }: GreedyOptions): Stability {
  const extremes = coefficientExtremes(full);
  const cheap = minTheta(full, extremes);
  if (cheap !== undefined) return { data: () => cheap, targets: [] };

  // Coercivity is most likely lost where a coefficient is extreme, which no sample need be near.
  const suspects = extremes.flat().map(({ point }) => point);
  const scm = new SuccessiveConstraints(full);
  const positive = scm.target(0.01, 600);
  runGreedy([scm.target(0.5, 100)], { samples: [...samples, ...suspects], fresh });
  runGreedy([positive], { samples: [...samples, ...suspects], fresh });
  return { data: () => scm.data, targets: [positive] };
}
