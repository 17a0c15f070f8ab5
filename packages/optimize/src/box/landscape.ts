import { largestMagnitude } from '@ritz/linalg';
import type { Vector } from '../dense/matrix.ts';
import type { Jet, Order, Problem, Sample } from '../problem.ts';

/** What a descent lowers: the objective, or a function that stands for the constraints too. */
export type Merit = (sample: Sample) => Jet;

/** The merit at a point, and the sample that it was made of. */
export interface Position extends Jet {
  readonly point: Vector;
  readonly sample: Sample;
}

/** One merit function on the unit box, with derivatives up to one order. */
export class Landscape {
  constructor(
    private readonly problem: Problem,
    private readonly merit: Merit,
    private readonly order: Order,
  ) {}

  /** Infinite where the problem is not defined. */
  height(point: Vector): number {
    const sample = this.problem(point, 0);
    return sample ? this.merit(sample).value : Infinity;
  }

  at(point: Vector): Position | undefined {
    const sample = this.problem(point, this.order);
    return sample && this.of(sample);
  }

  of(sample: Sample): Position {
    return { ...this.merit(sample), point: sample.point, sample };
  }
}

/** The variables that the gradient does not press against a face of the box. */
export function freeVariables({ point, gradient, resolution }: Position): number[] {
  return [...point.keys()].filter(
    (i) => Math.abs(gradient[i]) <= resolution[i] || point[i] !== (gradient[i] > 0 ? 0 : 1),
  );
}

/** The largest entry of the projected gradient. */
export function steepness(here: Position): number {
  return largestMagnitude(freeVariables(here).map((i) => here.gradient[i]));
}

export function isStationary(here: Position): boolean {
  return freeVariables(here).every((i) => Math.abs(here.gradient[i]) <= here.resolution[i]);
}
