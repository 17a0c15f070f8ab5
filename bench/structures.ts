import { inOwnProcess, printRows } from './figures.ts';

const EXAMPLES = ['plate-with-hole', 'bimetal', 'shelf-bracket'];

/** Prints what each structure costs to train, and how much faster its model is than a full solve. */
export function benchmarkStructures(): void {
  printRows(
    'Structures. Targets: 60 s in 2D; for the bracket 300 s, 4,000 MB and 1,000 times faster',
    Object.fromEntries(EXAMPLES.map((name) => [name, inOwnProcess('structure-run.ts', name)])),
  );
}
