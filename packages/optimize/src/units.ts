import { largestMagnitude } from '@ritz/linalg';
import type { Vector } from './dense/matrix.ts';
import { combine, type Jet, type Problem, type Sample } from './problem.ts';

/** Yields each iterate, and returns the last point, or nothing if it has lost the feasible set. */
export type Iteration = Generator<Sample, Sample | undefined>;

/** Runs a method on the problem with each function divided by its slope at the start. */
export function* inUnits(
  problem: Problem,
  start: Sample,
  method: (problem: Problem, start: Sample) => Iteration,
): Iteration {
  const units = [start.objective, ...start.constraints].map(unitOf);
  const inverses = units.map((unit) => 1 / unit);
  const scaled: Problem = (point, order) => {
    const sample = problem(point, order);
    return sample && multiplied(sample, inverses);
  };
  const iterates = method(scaled, multiplied(start, inverses));
  for (let next = iterates.next(); ; next = iterates.next()) {
    if (next.done) return next.value && multiplied(next.value, units);
    yield multiplied(next.value, units);
  }
}

function multiplied(sample: Sample, factors: Vector): Sample {
  const [objective, ...constraints] = [sample.objective, ...sample.constraints].map((jet, k) =>
    combine([jet], [factors[k]]),
  );
  return { point: sample.point, objective, constraints };
}

/** A power of two, so that scaling by it rounds nothing. */
function unitOf({ value, gradient, hessian }: Jet): number {
  const change = Math.max(largestMagnitude(gradient), 1e-3 * largestMagnitude(hessian.flat()));
  const size = Math.max(change, 1e-12 * Math.abs(value)) || 1;
  return 2 ** Math.min(Math.max(Math.round(Math.log2(size)), -1000), 1000);
}
