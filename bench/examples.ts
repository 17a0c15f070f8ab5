import { inOwnProcess, printTable } from './figures.ts';

/** The most seconds and megabytes that each may take. */
const TARGETS = {
  'thermal-fin': [60, 1500],
  venturi: [60, 1500],
  bend: [60, 1500],
  'added-mass': [60, 1500],
  graetz: [60, 1500],
  naca: [120, 2000],
};

/** Prints what each scalar example costs to train, and how meshing and assembly grow with its size. */
export function benchmarkExamples(): void {
  const training = Object.entries(TARGETS).map(([example, [seconds, megabytes]]) => ({
    example,
    ...inOwnProcess('example-run.ts', 'train', example),
    target: `${seconds} s, ${megabytes} MB`,
  }));
  printTable('The examples, from the document to the model', training);
  const growth = Object.keys(TARGETS).map((example) => ({
    example,
    ...inOwnProcess('example-run.ts', 'grow', example),
  }));
  printTable('Meshing and assembly at about ten times the unknowns', growth);
}
