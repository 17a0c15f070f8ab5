import type { Guarantee } from '@ritz/model';
import type { StabilityData, TrialSpace } from '@ritz/online';
import type { FullModel, Machinery } from '../full/full-model.ts';
import type { GreedyOptions, GreedyGoal } from '../greedy.ts';
import type { Basis } from '../reduction/basis.ts';
import type { BlockNorm } from '../reduction/dual-norm.ts';
import type { Point } from '../sampling.ts';

/** How a problem's stability is bounded. */
export interface Stability {
  /** A new object whenever it has changed. */
  data(): StabilityData;
  /** What must go on growing beside the bases, so that the bound is positive at their points too. */
  readonly goals: readonly GreedyGoal[];
  /** As a `Reduction`'s. Until `data` is asked for, a box that has it may have cost little. */
  readonly unproved?: string;
  readonly weakness?: 'loose' | 'swamped';
  readonly warnings?: readonly string[];
}

/** How snapshots enter one basis. */
export interface Enrichment {
  /** Adds what a snapshot, taken at this point, brings. It may overwrite the snapshot. */
  add(snapshot: Float64Array, point: Point): void;
  /** Says if the step widened the trial space, which it can do with no new vector. */
  endStep?(grown: boolean): boolean;
  trialSpace?(): TrialSpace | undefined;
}

/** All that differs between coercive operators and saddle points. The greedy loop and the evaluator are the same. */
export interface OperatorClass {
  /** This and `blockNorms` may depend on what `stability` found. */
  readonly guarantee: Guarantee;
  blockNorms?(): readonly BlockNorm[] | undefined;
  /** Whether vᵀAv is positive for every v. How sure the bounds are is another matter. */
  readonly coercive: boolean;
  readonly machinery: Machinery;
  /** Throws if the problem is found not to be stable. */
  stability(full: FullModel, sampling: GreedyOptions): Stability;
  /** The most vectors that one snapshot adds to a basis. */
  vectorsPerSnapshot(full: FullModel): number;
  enrichment(full: FullModel, basis: Basis): Enrichment;
}
