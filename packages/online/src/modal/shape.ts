import { addScaled, divideBy, largestMagnitude } from '@ritz/linalg';
import type { Solution } from '../fields/derived-field.ts';
import { ROUND_UP, vectorError } from './bounds.ts';
import type { Modes } from './modes.ts';

/** Entries within this share of the largest count as equal to it, so that rounding seldom decides a sign. */
const ALIKE = 0.01;

/**
 * Mode j in the user's unknowns, scaled to vᵀMv = 1, and with its first large entry positive. Its
 * bound is of the distance to a true mode, and is as large as the mode itself where two modes meet.
 */
export function modeShape(
  modes: Modes,
  j: number,
  basis: readonly Float64Array[],
): Pick<Solution, 'values' | 'state'> {
  const { lower, upper } = modes.solve().interval(j);
  const { value, vector, length } = modes.pairs[j];
  const values = new Float64Array(basis[0].length);
  vector.forEach((weight, k) => addScaled(values, weight, basis[k]));
  const large = (1 - ALIKE) * largestMagnitude(values);
  const sign = Math.sign(values.find((entry) => Math.abs(entry) >= large) ?? 1);
  const root = Math.sqrt(value);
  const rescaling = Math.max(root / Math.sqrt(lower) - 1, 1 - root / Math.sqrt(upper));
  const error = vectorError(modes.pairs, j, modes.direction(j)) + rescaling;
  return {
    values: divideBy(values, sign * root),
    state: {
      norm: length / root,
      bound: (ROUND_UP * error) / root / Math.sqrt(modes.pencil.alpha),
    },
  };
}
