import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Figures } from './example-run.ts';
import { printTable } from './figures.ts';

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
export async function benchmarkExamples(): Promise<void> {
  const training = Object.entries(TARGETS).map(([example, [seconds, megabytes]]) => ({
    example,
    ...inOwnProcess('train', example),
    target: `${seconds} s, ${megabytes} MB`,
  }));
  printTable('The examples, from the document to the model', training);
  const growth = Object.keys(TARGETS).map((example) => ({
    example,
    ...inOwnProcess('grow', example),
  }));
  printTable('Meshing and assembly at about ten times the unknowns (CPU seconds)', growth);
}

/** So that the peak of memory is the example's own. */
function inOwnProcess(task: 'train' | 'grow', example: string): Figures {
  const script = join(import.meta.dirname, 'example-run.ts');
  const output = execFileSync(process.execPath, ['--import', 'tsx', script, task, example], {
    encoding: 'utf8',
  });
  return JSON.parse(output) as Figures;
}
