import { dot } from '@ritz/linalg';
import { solveDefinite } from './cholesky.ts';
import { submatrix, type Matrix, type Vector } from './matrix.ts';

/**
 * The least of gᵀd + ½ dᵀHd between limits that enclose 0, by an active set. It is 0 if H is not
 * positive definite.
 */
export function minimizeOnBox(
  hessian: Matrix,
  gradient: Vector,
  { lower, upper }: { readonly lower: Vector; readonly upper: Vector },
): number[] {
  const d = gradient.map(() => 0);
  const held = new Set<number>();
  const slope = (i: number): number => gradient[i] + dot(hessian[i], d);
  for (let round = 0; round <= 5 * d.length; round++) {
    const free = [...d.keys()].filter((i) => !held.has(i));
    const move = solveDefinite(
      submatrix(hessian, free),
      free.map((i) => -slope(i)),
    );
    if (move === undefined) break;
    const limits = free.map((i, k) => (move[k] > 0 ? upper[i] : lower[i]));
    const room = free.map((i, k) => (move[k] === 0 ? Infinity : (limits[k] - d[i]) / move[k]));
    const length = Math.min(1, ...room);
    free.forEach((i, k) => (d[i] = room[k] <= length ? limits[k] : d[i] + length * move[k]));
    if (length < 1) {
      held.add(free[room.indexOf(length)]);
      continue;
    }
    const pulled = [...held].find((i) => (slope(i) < 0 ? d[i] < upper[i] : d[i] > lower[i]));
    if (pulled === undefined) break;
    held.delete(pulled);
  }
  return d;
}
