import type {
  FieldSection,
  Guarantee,
  ModelData,
  Query,
  Schedule,
  VerifiedPoint,
} from '@ritz/model';
import type { Problem } from '@ritz/problem';
import type { Answers } from '@ritz/studies';
import type { GreedyGoal, GreedyOptions } from './greedy.ts';
import type { Checkpoint } from './journal.ts';
import type { Point } from './sampling.ts';

export interface BasisGoal extends GreedyGoal {
  /** The output whose adjoint this basis is for. */
  readonly output?: string;
  /** What it is for, if neither that nor the state. */
  readonly subject?: string;
  /** What stops it short of the tolerance and of its largest size, if not round-off. */
  readonly obstacle?: string;
}

/** A training that has bounded its problem's stability, and has taken no snapshot yet. */
export interface Reduction {
  readonly facts: {
    readonly unknowns: number;
    /** Once boundary values are lifted into the load, and terms that are zero left out. A nonlinear problem has none. */
    readonly terms?: { readonly operator: number; readonly load: number };
    readonly symmetric: boolean;
    readonly guarantee: Guarantee;
    readonly stability: { readonly method: string };
  };
  readonly warnings?: readonly string[];
  /** Why stability is not proved on this box, or so loosely that a smaller box would serve better. */
  readonly unproved?: string;
  /** A smaller box would raise the stability bound, which magnifies round-off, or is itself lost in it. */
  readonly weakness?: 'loose' | 'swamped';
  readonly sampling: GreedyOptions;
  /** How much the operator changes along each axis. The box is never cut along one that has 0 or nothing. */
  changes?(): readonly number[];
  /** Above 1 if the model is sure to be larger than is worth while, and a smaller box would serve better. */
  excess?(): number;
  /** What the greedy is to grow: the bases, the state's first, and whatever must keep up with them. */
  goals(): { bases: readonly BasisGoal[]; others: readonly GreedyGoal[] };
  /** The most steps that any basis has now. */
  size(): number;
  /** `data` is what the kind adds to `ModelData`. */
  finish(): { data: object; field: FieldSection };
}

/** The full answer at a point, and how far the model's state is from it. */
export type Truth = (
  point: Point,
  query: Query,
) => { outputs: Record<string, number>; state: VerifiedPoint['state'] };

/** The full problem's outputs after each step of a run. */
export type RunTruth = (
  schedule: Schedule,
  visit: (k: number, outputs: Record<string, number>) => void,
) => void;

/** How the models of one kind are trained and verified. */
export interface Reductor<Own extends Problem = Problem> {
  /** Throws an InputError for a problem that has no model. */
  start(problem: Own, checkpoint?: Checkpoint): Reduction;
  truth(problem: Own, trained: { answers: Answers; model: ModelData; field: FieldSection }): Truth;
  /** For a kind that runs in time. */
  runTruth?(problem: Own): RunTruth;
}
