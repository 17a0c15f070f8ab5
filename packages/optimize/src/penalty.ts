// Constraints as quadratic penalties, which lets a method for the box alone handle them.
import { largestMagnitude } from '@ritz/linalg';
import { descend, type BoxMethod } from './box/descend.ts';
import type { Vector } from './dense/matrix.ts';
import { combine, violation, type Jet, type Problem, type Sample } from './problem.ts';

/** Aiming inside the limits crosses them in a few steps. A narrow feasible set needs a small margin. */
const MARGINS = [1e-4, 1e-8, 0];
const FIRST_WEIGHT = 1000;
const LARGEST_WEIGHT = 1e12;
const LARGEST_VIOLATION = 1e-3;
const TOLERANCE = 1e-9;

/** From a sample of order 2 to a feasible one, or to a local minimum of the squared violations. */
export function* seekFeasible(problem: Problem, start: Sample): Generator<Sample, Sample> {
  let here = start;
  for (const margin of MARGINS) {
    if (violation(here) === 0) break;
    const shifts = here.constraints.map(() => margin);
    for (here of descend(problem, here, 'newton', (sample) => penalty(sample, shifts))) {
      yield here;
      if (violation(here) === 0) break;
    }
  }
  return here;
}

/** The method of multipliers: each round minimises f + ½ ρ Σ max(c + λ/ρ, 0)² on the box. */
export function* augmentedLagrangian(
  problem: Problem,
  start: Sample,
  method: BoxMethod,
): Generator<Sample, Sample> {
  let here = start;
  let shifts = start.constraints.map(() => 0);
  let weight = FIRST_WEIGHT;
  let error = Infinity;
  let looseness = 1e-4;
  while ((error > TOLERANCE || looseness > TOLERANCE / 1e4) && weight <= LARGEST_WEIGHT) {
    const next: Sample = yield* descend(problem, here, method, (sample) => {
      const sum = combine([sample.objective, penalty(sample, shifts)], [1, weight]);
      return { ...sum, resolution: sum.resolution.map((least) => least + looseness) };
    });
    // A penalty this weak may have let the point slip where no slope leads back.
    if (violation(next) > LARGEST_VIOLATION) {
      shifts = shifts.map((shift) => shift / 10);
      weight *= 10;
      continue;
    }
    here = next;
    const changes = here.constraints.map(({ value }, k) => Math.max(value, -shifts[k]));
    const slow = largestMagnitude(changes) > Math.max(error / 4, TOLERANCE);
    const growth = slow ? 10 : 1;
    error = largestMagnitude(changes);
    shifts = shifts.map((shift, k) => (shift + changes[k]) / growth);
    weight *= growth;
    looseness /= 30;
  }
  return here;
}

/** ½ Σ max(c + shift, 0)². */
function penalty({ constraints }: Sample, shifts: Vector): Jet {
  const excess = constraints.map(({ value }, k) => Math.max(value + shifts[k], 0));
  const exceeded = constraints.filter((_, k) => excess[k] > 0);
  const sum = combine(constraints, excess);
  return {
    ...sum,
    value: excess.reduce((total, entry) => total + entry ** 2 / 2, 0),
    hessian: sum.hessian.map((row, i) =>
      row.map((entry, j) =>
        exceeded.reduce((total, { gradient }) => total + gradient[i] * gradient[j], entry),
      ),
    ),
  };
}
