import { dot } from '@ritz/linalg';
import { combineRows, times, type Matrix, type Vector } from './matrix.ts';

/** L⁻¹, where A = L Lᵀ. Undefined unless A is positive definite. */
export function inverseFactor(matrix: Matrix): Matrix | undefined {
  const inverse: Vector[] = [];
  for (const [i, row] of matrix.entries()) {
    const lower = times(inverse, row);
    const pivot = Math.sqrt(row[i] - dot(lower, lower));
    if (!(pivot > 0)) return undefined;
    inverse.push(
      combineRows(inverse, lower, row.length).map((sum, j) => (j === i ? 1 : -sum) / pivot),
    );
  }
  return inverse;
}

export function solveDefinite(matrix: Matrix, b: Vector): number[] | undefined {
  const inverse = inverseFactor(matrix);
  return inverse && combineRows(inverse, times(inverse, b), b.length);
}
