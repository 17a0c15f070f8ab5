import { addScaled, norm } from '@ritz/linalg';
import type { Level, ReducedEquations } from './equations.ts';

/** The difference of the two solves counts so many times. */
export const SAFETY = 2;
/** At its slope, an error is taken to change by at least so many times its size over a parameter's range. */
const LEAST_STEEPNESS = 32;

/** A state with the first functions of the basis and with all, and what their difference says. */
export interface Estimated {
  readonly own: Level;
  readonly whole: Level;
  /** For each derivative, the estimate of each output's error. */
  readonly errors: readonly Float64Array[];
  readonly stateError: number;
  readonly scale: number;
}

export function gapOf(system: ReducedEquations, own: Level, whole: Level): number {
  const [a, b] = [own, whole].map((level) =>
    system.inBasis(level.coordinates[0], system.data.basis),
  );
  return norm(addScaled(a, -1, b));
}

/** For each derivative. `least` gives what an output's difference of two values counts as, at least. */
export function outputErrors(
  { ground, data }: ReducedEquations,
  own: Level,
  whole: Level,
  floors: Float64Array,
  least?: (output: number) => number,
): Float64Array[] {
  const gap = (d: number, k: number): number => Math.abs(whole.outputs[d][k] - own.outputs[d][k]);
  const errors = own.outputs[0].map(
    (value, k) =>
      SAFETY * Math.max(gap(0, k), least?.(k) ?? 0) + floors[k] + Number.EPSILON * Math.abs(value),
  );
  const rangeOf = (i: number): number => {
    const { min, max, scale } = ground.parameters[i];
    return scale === 'log' ? ground.point[i] * Math.log(max / min) : max - min;
  };
  return own.outputs.map((values, d) => {
    if (d === 0) return errors;
    const axes = ground.axesOf(d);
    const range = axes.reduce((product, i) => product * rangeOf(i), 1);
    return errors.map((error, k) => {
      const assumed = error * LEAST_STEEPNESS ** axes.length;
      const measured = axes.reduce(
        (product, i) =>
          product * Math.max(data.steepness?.[i * errors.length + k] ?? 0, LEAST_STEEPNESS),
        floors[k],
      );
      // Training has seen nothing of how the state changes along a parameter that is fixed.
      const unseen = range > 0 ? Math.max(assumed, measured) / range : Math.abs(values[k]);
      return SAFETY * gap(d, k) + unseen;
    });
  });
}
