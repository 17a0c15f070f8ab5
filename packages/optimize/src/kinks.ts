// A smooth method stalls on a kink, such as where two hot spots are equally hot, and that is just where
// the optimum tends to be. Cutting planes in a trust region see both sides, and follow the kink.
import { dot, DualSimplex, largestMagnitude } from '@ritz/linalg';
import { plus, type Vector } from './dense/matrix.ts';
import { stepFrom, violation, type Jet, type Problem, type Sample } from './problem.ts';
import type { Iteration } from './units.ts';

/** The smooth method has these iterations to come near. */
const SMOOTH_ITERATIONS = 60;
const RADIUS = { first: 0.1, last: 1e-7, shrinking: 4 };
/** The planes of points within so many radii count. */
const REACH = 8;
/** A step keeps clear of each constraint by this share of what it gains, each in units of its slope. */
const CLEARANCE = 0.02;
/** A step is taken if it gains this share of what the planes promise. */
const ENOUGH = 0.1;
/** A promise under this share of a function's slope is round-off, or not worth a step. */
const NEGLIGIBLE = 1e-10;

/** Goes on from wherever a smooth method gets to. */
export function* overKinks(problem: Problem, start: Sample, smooth: Iteration): Iteration {
  let best = start;
  for (let k = 0; k < SMOOTH_ITERATIONS; k++) {
    const { done, value } = smooth.next();
    // A method may work in units of its own.
    const here = value && problem(value.point, 0);
    if (
      here &&
      (violation(here) - violation(best) || here.objective.value - best.objective.value) <= 0
    )
      best = here;
    if (done) break;
    yield value;
  }
  return yield* cuttingPlanes(problem, problem(best.point, 1) ?? best);
}

function* cuttingPlanes(problem: Problem, start: Sample): Generator<Sample, Sample> {
  let here = start;
  let samples = [start];
  let misses = 0;
  const most = 4 * (start.point.length + 2);
  for (let radius = RADIUS.first; radius >= RADIUS.last && start.point.length > 0;) {
    const isNear = ({ point }: Sample): boolean =>
      largestMagnitude(plus(point, here.point, -1)) <= REACH * radius;
    samples = samples.filter((own) => own !== here && isNear(own)).slice(-most);
    samples.push(here);
    const { step, promise, gain } = bestStep(samples, here, radius);
    const trial = promise > NEGLIGIBLE ? problem(stepFrom(here.point, step), 1) : undefined;
    if (trial) samples.push(trial);
    if (trial && gain(trial) >= ENOUGH * promise) {
      const isAtEdge = largestMagnitude(step) > 0.9 * radius;
      if (isAtEdge && misses === 0 && gain(trial) > promise / 2) radius = Math.min(2 * radius, 1);
      misses = 0;
      yield (here = trial);
    } else if (!trial || ++misses > start.point.length + 1) {
      radius /= RADIUS.shrinking;
      misses = 0;
    }
  }
  return here;
}

/** The step that the planes like best. From a point that is not feasible, only the constraints count. */
function bestStep(
  samples: readonly Sample[],
  here: Sample,
  radius: number,
): { step: Vector; promise: number; gain: (trial: Sample) => number } {
  const isFeasible = violation(here) === 0;
  const jetsOf = ({ objective, constraints }: Sample): readonly Jet[] =>
    isFeasible ? [objective, ...constraints] : constraints;
  const own = jetsOf(here);
  const units = own.map((_, i) => {
    const slope = largestMagnitude(samples.flatMap((sample) => jetsOf(sample)[i].gradient)) || 1;
    return isFeasible && i > 0 ? CLEARANCE * slope : slope;
  });
  const excess = isFeasible ? 0 : Math.max(...own.map(({ value }, i) => value / units[i]));
  // The largest of these is 0 here, and is to be made negative.
  const level = (value: number, i: number): number =>
    (isFeasible && i === 0 ? value - own[0].value : value) / units[i] - excess;
  // In units of the radius: z − slope · step ≥ height, and the least z is sought.
  const planes = samples.flatMap((sample) =>
    jetsOf(sample).map(({ value, gradient }, i) => {
      const gap = value + dot(gradient, plus(here.point, sample.point, -1)) - own[i].value;
      // A plane that passes above the function is put as far below it.
      const height = level(own[i].value - Math.abs(gap), i) / radius;
      return { row: [...gradient.map((slope) => -slope / units[i]), 1], height };
    }),
  );
  const lower = here.point.map((x) => Math.max(-1, -x / radius));
  const upper = here.point.map((x) => Math.min(1, (1 - x) / radius));
  const program = new DualSimplex({
    lower: [...lower, -lower.length],
    upper: [...upper, 1],
    rows: planes.map(({ row }) => row),
    limits: planes.map(({ height }) => height),
  });
  // With no cost at all on the step, the simplex method would stall among ties.
  program.solve([...lower.map((_, i) => 1e-9 * Math.sqrt(2 + i)), 1]);
  // A variable that no plane depends on stays where it is.
  const step = lower.map((low, i) =>
    planes.some(({ row }) => row[i] !== 0) ? Math.max(low, Math.min(program.at(i), upper[i])) : 0,
  );
  return {
    step: step.map((x) => radius * x),
    promise: -radius * Math.max(...planes.map(({ row, height }) => height - dot(step, row))),
    gain: (trial) => -Math.max(...jetsOf(trial).map(({ value }, i) => level(value, i))),
  };
}
