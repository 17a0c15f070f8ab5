// Runs in time of the full problem: given ones, and the random ones that training learns from.
import { variablesOf } from '@ritz/expression';
import { addScaled, scatter } from '@ritz/linalg';
import type { Schedule } from '@ritz/model';
import { pointInStep } from '@ritz/online';
import type { Point, Sampler } from '../sampling.ts';
import type { FullEquations } from './full-equations.ts';
import type { Solved } from './snapshots.ts';

/** A random run has so many parts, between which its signals jump. */
const PARTS = 2;
const MOST_STEPS = 14;
/** A part ends once a step changes the state by this share of what the largest did. */
const SETTLED = 0.1;
/** The chance that a signal which is at one end jumps to the other. */
const SWITCHING = 0.75;

export interface FullRun {
  readonly schedule: Pick<Schedule, 'steps' | 'values' | 'from'>;
  readonly states: readonly Solved[];
}

function initialState(full: FullEquations, point: Point): Float64Array {
  const { initial } = full.equations.time!;
  return scatter(
    new Float64Array(full.one.length),
    initial.unknowns,
    full.givenAt(point, [initial]),
  );
}

/** The parameters of the shape and of the capacity, which keep one value through a run. */
export function fixedParameters({ system, equations }: FullEquations): number[] {
  const maps = system.meshed!().shape.maps.flatMap(({ linear, shift }) => [
    ...linear.flat(),
    ...shift,
  ]);
  const used = [...maps, ...equations.terms.flatMap(({ capacity }) => capacity ?? [])].flatMap(
    variablesOf,
  );
  return [...system.parameters.keys()].filter((i) => used.includes(i));
}

export function* stepFully(full: FullEquations, schedule: Schedule): Generator<Solved> {
  const { steps, from } = schedule;
  const first = pointInStep(schedule, 0);
  let last = from
    ? full.solve(first.map((value, i) => from[i] ?? value))
    : initialState(full, first);
  for (const [k, length] of steps.entries()) {
    const [point, step] = [pointInStep(schedule, k), { last, pace: 1 / length }];
    last = full.advance(point, step);
    yield { point, values: last, step };
  }
}

/**
 * In each part the steps start at the shortest, and grow until the state settles or the part is cut
 * short. A run that `isSwitched` starts from a steady state, and its signals jump between their ends.
 */
export function randomRun(
  full: FullEquations,
  sampler: Sampler,
  random: () => number,
  isSwitched: boolean,
): FullRun {
  const { parameters } = full.system;
  const fixed = fixedParameters(full);
  const targets = sampler.validationSet(PARTS + 1);
  let areHigh = parameters.map(() => random() < 0.5);
  const [start, ...points] = targets.map((target) => {
    areHigh = areHigh.map((isHigh) => (random() < SWITCHING ? !isHigh : isHigh));
    return parameters.map(({ min, max }, i) => {
      if (fixed.includes(i)) return targets[0][i];
      return isSwitched ? (areHigh[i] ? max : min) : target[i];
    });
  });
  const states: Solved[] = [];
  let last = isSwitched ? full.solve(start) : initialState(full, points[0]);
  for (const point of points) {
    const count = Math.min(3 + 2 * MOST_STEPS * random(), MOST_STEPS);
    let [length, largest] = [full.equations.time!.step, 0];
    for (let k = 0; k < count; k++) {
      const step = { last, pace: 1 / length };
      const values = full.advance(point, step);
      states.push({ point, values, step, isFirst: states.length === 0 && !isSwitched });
      const change = full.norm(addScaled(values.slice(), -1, last));
      [last, largest] = [values, Math.max(largest, change)];
      if (k > 2 && change <= SETTLED * largest) break;
      if (k > 0) length *= 1 + 4 * random();
    }
  }
  const values = targets[0].map((value, i) =>
    fixed.includes(i) ? value : states.map(({ point }) => point[i]),
  );
  const steps = states.map(({ step }) => 1 / step!.pace);
  return { schedule: { steps, values, from: isSwitched ? start : undefined }, states };
}
