// The methods differ in the curvature that they assume, and in how they search along a step.
import { dot, largestMagnitude } from '@ritz/linalg';
import { symmetricEigen } from '../dense/eigen.ts';
import { identity, plus, tabulate, times, type Matrix, type Vector } from '../dense/matrix.ts';

/** A definite matrix B becomes one with B s = y, for a step s along which the gradient changed by y. */
export type Update = (curvature: Matrix, s: Vector, y: Vector) => Matrix;

const LEAST_EIGENVALUE = 1e-13;

/** A multiple of the identity, which makes the step the projected gradient's (Barzilai and Borwein). */
export const scalar: Update = (curvature, s, y) =>
  identity(s.length, dot(s, y) > 0 ? dot(y, y) / dot(s, y) : curvature[0][0] / 4);

export const bfgs: Update = (curvature, s, change) => {
  const { image, y, sBs, sy } = damped(curvature, s, change);
  return tabulate(
    s.length,
    (i, j) => curvature[i][j] - (image[i] / sBs) * image[j] + (y[i] / sy) * y[j],
  );
};

export const dfp: Update = (curvature, s, change) => {
  const { image, y, sBs, sy } = damped(curvature, s, change);
  const r = y.map((entry) => entry / sy);
  return tabulate(
    s.length,
    (i, j) => curvature[i][j] - r[i] * image[j] - image[i] * r[j] + (sy + sBs) * r[i] * r[j],
  );
};

/**
 * The Hessian with its eigenvalues made positive, so that Newton's step descends and a saddle repels.
 * None is below `least`.
 */
export function convexified(hessian: Matrix, least: number): Matrix {
  const { values, vectors } = symmetricEigen(hessian);
  const floor = LEAST_EIGENVALUE * Math.max(largestMagnitude(values), least);
  return tabulate(values.length, (i, j) =>
    vectors.reduce((sum, v, k) => sum + Math.max(Math.abs(values[k]), floor) * v[i] * v[j], 0),
  );
}

/** Powell's damping moves y towards B s where the function curves too little to keep B definite. */
function damped(
  curvature: Matrix,
  s: Vector,
  change: Vector,
): { image: Vector; y: Vector; sBs: number; sy: number } {
  const image = times(curvature, s);
  const [sBs, along] = [dot(s, image), dot(s, change)];
  const share = along > 1e-6 * sBs ? 1 : (0.8 * sBs) / (sBs - along);
  const y = plus(image, plus(change, image, -1), share);
  return { image, y, sBs, sy: dot(s, y) };
}
