// The places of the board's numbers. The tasks' arguments follow.
const [OPEN, UNFINISHED, OUTCOME, ARENA, KERNEL, WIDTH, ARGUMENTS] = [0, 1, 2, 3, 4, 5, 6];
const [REFUSED, CRASHED] = [1, 2];
/** The most numbers in the tasks of one posting. */
export const MOST_ARGUMENTS = 2 ** 16;
/** A thread looks this often for a change before it sleeps, since waking it takes longer. */
const LOOKS = 20_000;

export type Kernel = (...pointersAndSizes: number[]) => number | undefined;
export type Task = readonly number[];

/**
 * Where one thread posts calls of a kernel, and any thread takes them. A taker reads what the calls
 * are only once it holds one, and nothing new is posted until all have finished.
 */
export class Board {
  private readonly cells: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(4 * (ARGUMENTS + MOST_ARGUMENTS))) {
    this.cells = new Int32Array(buffer);
  }

  /** The tasks are equally long, and are taken in order. */
  post(arena: number, kernel: number, tasks: readonly Task[]): void {
    const { cells } = this;
    const width = tasks[0].length;
    cells.set([tasks.length, 0, arena, kernel, width], UNFINISHED);
    tasks.forEach((task, k) => cells.set(task, ARGUMENTS + (tasks.length - 1 - k) * width));
    Atomics.store(cells, OPEN, tasks.length);
    Atomics.notify(cells, OPEN);
  }

  /** Does tasks until none is open, and says how many. */
  take(find: (arena: number, kernel: number) => Kernel): number {
    const { cells } = this;
    let taken = 0;
    for (let open; (open = Atomics.load(cells, OPEN)) > 0;) {
      if (Atomics.compareExchange(cells, OPEN, open, open - 1) !== open) continue;
      const end = ARGUMENTS + open * cells[WIDTH];
      let outcome = CRASHED;
      try {
        const kernel = find(cells[ARENA], cells[KERNEL]);
        outcome = kernel(...cells.subarray(end - cells[WIDTH], end)) === 0 ? REFUSED : 0;
        taken++;
      } finally {
        Atomics.or(cells, OUTCOME, outcome);
        if (Atomics.sub(cells, UNFINISHED, 1) === 1) Atomics.notify(cells, UNFINISHED);
      }
    }
    return taken;
  }

  waitForTasks(): void {
    this.waitWhile(OPEN, 0);
  }

  /** Waits until every task has finished. False if a kernel gave 0. */
  outcome(): boolean {
    for (let left; (left = Atomics.load(this.cells, UNFINISHED)) > 0;)
      this.waitWhile(UNFINISHED, left);
    const outcome = Atomics.load(this.cells, OUTCOME);
    if (outcome & CRASHED) throw new Error('a kernel failed in a helper thread');
    return outcome === 0;
  }

  private waitWhile(cell: number, value: number): void {
    for (let look = 0; look < LOOKS; look++) if (Atomics.load(this.cells, cell) !== value) return;
    Atomics.wait(this.cells, cell, value);
  }
}
