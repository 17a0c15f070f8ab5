import type { GivenValues, PointwisePart, PointwiseTerm, Space } from '@ritz/fem';

export type { PointwiseTerm };

/** The sum of its parts, or else the largest or least first flux of a term. */
export interface NonlinearOutput extends PointwisePart {
  readonly name: string;
  readonly extreme?: { readonly sign: 1 | -1; readonly term: PointwiseTerm };
}

/** R(u; μ) = 0. A system that has these equations has no operator or load, and its outputs are zeros. */
export interface NonlinearEquations {
  readonly space: Space;
  readonly components: readonly string[];
  readonly terms: readonly PointwiseTerm[];
  readonly given: readonly GivenValues[];
  /** Linear terms, whose matrix at the centre of the box is the inner product. */
  readonly norm: readonly PointwiseTerm[];
  readonly outputs: readonly NonlinearOutput[];
  /** In a closed flow, the pressure's unknown that is given to fix its level. */
  readonly pinned?: number;
  /** The shortest step to train for, and the state at time 0. */
  readonly time?: { readonly step: number; readonly initial: GivenValues };
}
