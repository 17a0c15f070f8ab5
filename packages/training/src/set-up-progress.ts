// The work before the first snapshot has many steps, deep in the machinery, and nobody knows
// beforehand how many. So they are counted as they end, and the share done only ever nears 1.

/** So many steps are taken for half of the work. */
const HALF = 60;

let listener: ((steps: number) => void) | undefined;

/** Runs `work`, which must be synchronous, and reports a growing share whenever it has made a step. */
export function countingSteps<T>(report: (share: number) => void, work: () => T): T {
  const outer = listener;
  let done = 0;
  listener = (steps) => report((done += steps) / (done + HALF));
  try {
    return work();
  } finally {
    listener = outer;
  }
}

/** A step is about one eigenvalue problem. */
export function stepsDone(steps = 1): void {
  listener?.(steps);
}
