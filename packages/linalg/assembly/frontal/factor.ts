import { frontSchurComplement, solveStrips } from './eliminate';
import { frontAssemblePanel, frontAssembleUpdate } from './extend-add';
import { Front, stripCount, updateStrips } from './front';
import { luPivots } from './lu';

/**
 * Factorizes the fronts `first` to `last`, by Cholesky if the two sides are one, and else by LU with
 * its weights and swaps. False at the first pivot that will not do.
 */
export function factorFronts(
  first: usize,
  last: usize,
  lower: usize,
  upper: usize,
  weights: usize,
  swaps: usize,
  scratch: usize,
): bool {
  for (let record = first; record <= last; record += offsetof<Front>()) {
    const front = changetype<Front>(record);
    const pivots = stripCount(front.pivots);
    const strips = stripCount(front.size);
    frontAssemblePanel(front, lower);
    if (upper === lower) {
      if (!solveStrips(front, lower, lower, 0, strips, 0, pivots, scratch)) return false;
    } else {
      frontAssemblePanel(front, upper);
      if (!luPivots(front, lower, upper, weights, swaps, scratch)) return false;
      solveStrips(front, lower, upper, pivots, strips, 0, pivots, scratch);
      solveStrips(front, upper, lower, pivots, strips, 0, pivots, scratch);
      finishUpdate(front, upper, lower);
    }
    finishUpdate(front, lower, upper);
  }
  return true;
}

function finishUpdate(front: Front, side: usize, opposite: usize): void {
  const strips = updateStrips(front);
  frontSchurComplement(front, side, opposite, side + front.update, 0, strips, 0, strips);
  frontAssembleUpdate(front, side);
}

export function clear(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes);
}
