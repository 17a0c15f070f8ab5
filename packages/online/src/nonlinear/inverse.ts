import { allocateColumns } from '@ritz/linalg';
import type { Solve } from './newton.ts';

/** Gives a solver for the leading block of some columns, unless that is singular or not finite. The next call spoils it. */
export type Invert = (columns: readonly Float64Array[]) => Solve | undefined;

export function inverter(most: number): Invert {
  const { matrix, x } = allocateColumns({ matrix: [most, most, true] }, { x: most });
  return (columns) => {
    const n = columns.length;
    matrix.clear(n);
    for (const column of columns) {
      for (let i = 0; i < n; i++) x[i] = column[i];
      // With an infinite slope a step would be zero, and would pass for convergence.
      if (!Number.isFinite(matrix.push(x))) return undefined;
    }
    if (n > 0 && !matrix.factor()) return undefined;
    return (b) => {
      x.fill(0);
      for (let i = 0; i < n; i++) x[i] = b[i];
      if (n > 0) matrix.solve(x);
      return x.slice(0, n);
    };
  };
}
