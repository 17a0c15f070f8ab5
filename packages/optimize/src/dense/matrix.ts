// Matrices here have as many rows as a problem has parameters or constraints, so they are plain lists.
import { dot } from '@ritz/linalg';

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function tabulate(n: number, entry: (i: number, j: number) => number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < n; i++) {
    rows.push([]);
    for (let j = 0; j < n; j++) rows[i].push(entry(i, j));
  }
  return rows;
}

export function identity(n: number, scale = 1): number[][] {
  return tabulate(n, (i, j) => (i === j ? scale : 0));
}

export function submatrix(matrix: Matrix, kept: Vector): number[][] {
  return kept.map((i) => kept.map((j) => matrix[i][j]));
}

export function times(matrix: Matrix, x: Vector): number[] {
  return matrix.map((row) => dot(row, x));
}

/** x + weight · y. */
export function plus(x: Vector, y: Vector, weight = 1): number[] {
  return x.map((entry, i) => entry + weight * y[i]);
}

/** Σ weights_k rows_k, the rows having this length. */
export function combineRows(rows: Matrix, weights: Vector, length: number): number[] {
  const sum = new Array<number>(length).fill(0);
  rows.forEach((row, k) => row.forEach((entry, i) => (sum[i] += weights[k] * entry)));
  return sum;
}

/** B A Bᵀ: a symmetric matrix in the basis of B's rows. */
export function congruence(matrix: Matrix, basis: Matrix): number[][] {
  const images = basis.map((row) => times(matrix, row));
  return tabulate(basis.length, (i, j) => dot(basis[Math.min(i, j)], images[Math.max(i, j)]));
}
