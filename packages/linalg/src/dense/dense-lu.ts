import { addScaled } from './vector.ts';

/**
 * Factorises a small square matrix, given by columns that it overwrites, with partial pivoting.
 * Gives the function b ↦ A⁻¹ b, or undefined if the matrix is singular.
 */
export function solveDense(
  columns: readonly Float64Array[],
): ((b: ArrayLike<number>) => Float64Array) | undefined {
  const n = columns.length;
  const order = new Int32Array(n).map((_, i) => i);
  for (const [k, column] of columns.entries()) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(column[i]) > Math.abs(column[pivot])) pivot = i;
    if (!(Math.abs(column[pivot]) > 0)) return undefined;
    swap(order, k, pivot);
    for (const other of columns) swap(other, k, pivot);
    for (let i = k + 1; i < n; i++) column[i] /= column[k];
    for (const later of columns.slice(k + 1))
      for (let i = k + 1; i < n; i++) later[i] -= later[k] * column[i];
  }
  return (b) => {
    const x = Float64Array.from(order, (i) => b[i]);
    for (let k = 0; k < n; k++) addScaled(x.subarray(k + 1), -x[k], columns[k].subarray(k + 1));
    for (let k = n - 1; k >= 0; k--)
      addScaled(x.subarray(0, k), -(x[k] /= columns[k][k]), columns[k]);
    return x;
  };
}

function swap(x: Float64Array | Int32Array, i: number, j: number): void {
  const kept = x[i];
  x[i] = x[j];
  x[j] = kept;
}
