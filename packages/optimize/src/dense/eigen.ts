import { largestMagnitude } from '@ritz/linalg';
import { identity, type Matrix, type Vector } from './matrix.ts';

export interface Eigensystem {
  /** Ascending. */
  readonly values: Vector;
  readonly vectors: Matrix;
}

const MOST_SWEEPS = 50;

/** By Jacobi's rotations, which keep the small eigenvalues of a barrier's graded Hessian accurate. */
export function symmetricEigen(matrix: Matrix): Eigensystem {
  const a = matrix.map((row) => [...row]);
  const n = a.length;
  const vectors = identity(n);
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const [first, second, beside] = [a[p][p], a[q][q], a[p][q]];
        const mean = Math.sqrt(Math.abs(first)) * Math.sqrt(Math.abs(second));
        if (!(Math.abs(beside) > Number.EPSILON * mean)) continue;
        rotated = true;
        const tangent = Math.tan(Math.atan((2 * beside) / (second - first)) / 2);
        rotate(a[p], a[q], tangent);
        rotate(vectors[p], vectors[q], tangent);
        a[p][p] = first - tangent * beside;
        a[q][q] = second + tangent * beside;
        a[p][q] = a[q][p] = 0;
        for (let k = 0; k < n; k++) {
          a[k][p] = a[p][k];
          a[k][q] = a[q][k];
        }
      }
    }
  }
  const order = [...a.keys()].sort((i, j) => a[i][i] - a[j][j]);
  return { values: order.map((i) => a[i][i]), vectors: order.map((i) => vectors[i]) };
}

/** Of a symmetric matrix. */
export function spectralNorm(matrix: Matrix): number {
  return largestMagnitude(symmetricEigen(matrix).values);
}

function rotate(x: number[], y: number[], tangent: number): void {
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  for (let k = 0; k < x.length; k++) {
    const kept = x[k];
    x[k] = cosine * (kept - tangent * y[k]);
    y[k] = cosine * (y[k] + tangent * kept);
  }
}
