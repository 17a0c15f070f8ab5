import { clamp, fromUnit, rounded, toUnit, type Parameter } from '@ritz/expression';
import type { Point } from '@ritz/model';

/** A slider's stops. */
export const STEPS = 200;
/** Not the centre: training solves there first, so no basis size would make a difference. */
const FIRST_SHARES = [0.25, 0.7, 0.4, 0.8];

/** The value at a share of a parameter's range, with no more digits than tell the stops apart. */
export function valueAt(parameter: Parameter, share: number): number {
  const exact = fromUnit(parameter, share);
  if (share <= 0 || share >= 1) return exact;
  const step = fromUnit(parameter, share + 1 / STEPS) - exact;
  if (parameter.scale === 'linear' && Math.abs(exact) < step / 10) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const short = rounded(exact, digits);
    if (Math.abs(short - exact) < step / 10) return short;
  }
  return exact;
}

export function pointAt(parameters: readonly Parameter[], share: number): Point {
  return Object.fromEntries(parameters.map((range) => [range.name, valueAt(range, share)]));
}

/** The values given, moved into the box, and the default or a first guess for the rest. */
export function pointInBox(parameters: readonly Parameter[], given: Point = {}): Point {
  return Object.fromEntries(
    parameters.map((range, k) => {
      const share = FIRST_SHARES[k % FIRST_SHARES.length];
      const value = Number.isFinite(given[range.name])
        ? given[range.name]
        : (range.default ?? valueAt(range, share));
      return [range.name, clamp(value, range.min, range.max)];
    }),
  );
}

/** The value one stop of its slider further on, or back. */
export function nextStop(parameter: Parameter, value: number, direction: number): number {
  return valueAt(parameter, (Math.round(STEPS * toUnit(parameter, value)) + direction) / STEPS);
}

export function isFree({ min, max }: Parameter): boolean {
  return min < max;
}
