import { addScaled } from '@ritz/linalg';
import { MOST_GAP } from '../forms/resolution.ts';
import type { Sampling } from './empirical.ts';

const TRIALS = 16;

/**
 * Of some of the `points`, the one where a lower rule of quadrature disagrees most, if it does by too much.
 * The full problem then heats with a power that the user did not write, and no bound can show that.
 */
export function unresolvedPoint(
  points: readonly (readonly number[])[],
  truth: Sampling['truth'],
  rough: Sampling['truth'],
  mass: number,
): readonly number[] | undefined {
  let widest = { gap: 0, point: points[0] };
  for (const point of points.slice(0, TRIALS)) {
    const gap = Math.abs(
      addScaled(truth(point), -1, rough(point)).reduce((sum, own) => sum + own, 0),
    );
    if (gap > widest.gap) widest = { gap, point };
  }
  return widest.gap > MOST_GAP * mass ? widest.point : undefined;
}
