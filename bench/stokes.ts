import { inOwnProcess, printRows } from './figures.ts';

/** Trains each case of stokes-run.ts, and prints its cost and its true errors. */
export function benchmarkStokes(names: readonly string[]): void {
  printRows(
    'Saddle points (needed: large-2d in 300 s, 3,000 MB and 10 ms; large-3d in 1,800 s and 8,000 MB)',
    Object.fromEntries(names.map((name) => [name, inOwnProcess('stokes-run.ts', name)])),
  );
}
