import { norm } from '@ritz/linalg';
import { symmetricEigen } from './eigen.ts';
import { combineRows, times, type Matrix, type Vector } from './matrix.ts';

const MOST_SHIFTS = 40;

/**
 * The least of gᵀd + ½ dᵀHd on a ball, whatever H's inertia: d = −(H + σI)⁻¹ g, as in Moré and
 * Sorensen. Where g has nothing along the most negative curvature, the step still follows it.
 */
export function minimizeOnBall(hessian: Matrix, gradient: Vector, radius: number): number[] {
  const { values, vectors } = symmetricEigen(hessian);
  const slopes = times(vectors, gradient);
  const gaps = values.map((value) => value - Math.min(values[0], 0));
  // Newton's method on 1/‖d‖ rises monotonically from a shift that is too small.
  let shift = Math.max(0, ...slopes.map((slope, k) => Math.abs(slope) / radius - gaps[k]));
  let step: number[] = [];
  for (let round = 0; round < MOST_SHIFTS; round++) {
    step = slopes.map((slope, k) => (slope === 0 ? 0 : -slope / (gaps[k] + shift)));
    const length = norm(step);
    if (length <= 1.01 * radius) break;
    const rate = step.reduce(
      (sum, entry, k) => (entry === 0 ? sum : sum + (entry / length) ** 2 / (gaps[k] + shift)),
      0,
    );
    shift += (length / radius - 1) / rate;
  }
  if (values[0] < 0 && shift === 0) step[0] = Math.sqrt(Math.max(radius ** 2 - norm(step) ** 2, 0));
  return combineRows(vectors, step, gradient.length);
}
