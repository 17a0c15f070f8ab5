import type { Arena } from '../arena.ts';
import { divide } from '../threads/crew.ts';
import type { FrontalKernels, Operands } from './kernels.ts';
import { paddedRows, STRIP_ROWS } from './strips.ts';

/** Each task's workspace: a column of a strip, in a cache line of its own. */
export const SCRATCH_BYTES = 64;
/** Cholesky takes this many strips of pivots on one thread, and then the rows below them on all. */
const BAND = 8;

/**
 * What the kernel `factorFronts` does for one front, with each large step in `parts`. Every entry is
 * written by one task, with the same arithmetic.
 */
export function factorSharedFront(
  arena: Arena<FrontalKernels>,
  { front, pivots, size }: { front: number; pivots: number; size: number },
  [lower, upper, weights, swaps]: Operands,
  scratch: number,
  parts: number,
): boolean {
  const { kernels } = arena;
  const [pivotStrips, strips] = [pivots, size].map((rows) => paddedRows(rows) / STRIP_ROWS);
  const sides = [...new Set([lower, upper])].map((side) => [front, side]);
  const opposed = sides.map((side, k) => [...side, k === 0 ? upper : lower]);
  const solveBelow = (left: number, right: number): void => {
    for (const pair of opposed) {
      const tasks = divide(strips - right, parts).map(([start, length], k) => {
        const from = right + start;
        return [...pair, from, from + length, left, right, scratch + k * SCRATCH_BYTES];
      });
      arena.share('solveStrips', tasks);
    }
  };

  arena.share('frontAssemblePanel', sides);
  if (lower === upper) {
    for (let left = 0; left < pivotStrips; left += BAND) {
      const right = Math.min(left + BAND, pivotStrips);
      if (!kernels.solveStrips(front, lower, lower, left, right, left, right, scratch))
        return false;
      solveBelow(left, right);
    }
  } else {
    if (!kernels.luPivots(front, lower, upper, weights, swaps, scratch)) return false;
    solveBelow(0, pivotStrips);
  }
  const updates = opposed.flatMap((pair) =>
    Array.from({ length: parts }, (_, part) => [...pair, part, parts]),
  );
  arena.share('frontSchurComplement', updates);
  arena.share('frontAssembleUpdate', sides);
  return true;
}
