import { dot } from '@ritz/linalg';

/** Solves a tiny symmetric system. Undefined unless the matrix is positive definite. */
export function solveDefinite(
  matrix: readonly ArrayLike<number>[],
  b: readonly number[],
): number[] | undefined {
  const n = b.length;
  const lower = b.map(() => new Float64Array(n));
  const x = [...b];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++)
      lower[i][j] = (matrix[i][j] - dot(lower[i], lower[j], j)) / lower[j][j];
    lower[i][i] = Math.sqrt(matrix[i][i] - dot(lower[i], lower[i], i));
    if (!(lower[i][i] > 0)) return undefined;
    x[i] = (x[i] - dot(lower[i], x, i)) / lower[i][i];
  }
  for (let i = n - 1; i >= 0; i--) {
    x[i] /= lower[i][i];
    for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
  }
  return x;
}
