import type { Design, Point } from '@ritz/model';
import type { Minimum, Problem, Search, Vector } from '@ritz/optimize';
import type { DesignProblem } from './design-problem.ts';
import type { Contest } from './global/branch-and-bound.ts';
import type { Stance } from './sampling.ts';

/** The local searches on a request so far, with or without uncertain parameters. */
export interface Designs extends Contest {
  readonly design: DesignProblem;
  /** Distinct, and best first by their values. */
  readonly ends: readonly Minimum[];
  /** The one with the best proved objective. If none is feasible, the least violated. */
  readonly best: Search | undefined;
  readonly late: boolean;
  searchFromAll(starts: readonly Vector[]): void;
  /** The problem as the optimizer sees it. */
  problem(stance: Stance): Problem;
  /** These two take a point of a search's path. */
  named(unit: Vector): Point;
  describe(unit: Vector): Design;
}
