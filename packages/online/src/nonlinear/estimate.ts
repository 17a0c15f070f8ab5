import { addScaled, norm } from '@ritz/linalg';
import type { Level, ReducedEquations } from './equations.ts';

/** The difference of the two solves counts so many times. */
export const SAFETY = 2;
/** An error is taken to change by its own size within this share of a parameter's range. */
const SHORTEST_WAVE = 1 / 32;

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

/** For each derivative. `ofValue` gives an output's own error, from the difference of its two values. */
export function outputErrors(
  { ground }: ReducedEquations,
  own: Level,
  whole: Level,
  ofValue: (output: number, gap: number) => number,
): Float64Array[] {
  const gap = (d: number, k: number): number => Math.abs(whole.outputs[d][k] - own.outputs[d][k]);
  const errors = own.outputs[0].map(
    (value, k) => ofValue(k, gap(0, k)) + Number.EPSILON * Math.abs(value),
  );
  const waveOf = (i: number): number => {
    const { min, max, scale } = ground.parameters[i];
    return SHORTEST_WAVE * (scale === 'log' ? ground.point[i] * Math.log(max / min) : max - min);
  };
  return own.outputs.map((values, d) => {
    if (d === 0) return errors;
    const wave = ground.axesOf(d).reduce((product, i) => product * waveOf(i), 1);
    // Training has seen nothing of how the state changes along a parameter that is fixed.
    return errors.map(
      (error, k) => SAFETY * gap(d, k) + (wave > 0 ? error / wave : Math.abs(values[k])),
    );
  });
}
