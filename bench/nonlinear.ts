import { join } from 'node:path';
import { inOwnProcess, inScratchFolder, printRows } from './figures.ts';

const EXAMPLES = ['moving-source', 'radiator', 'cylinder'];

/** Prints what the examples that are not affine cost to train and to answer, and how sharp their estimates are. */
export async function benchmarkNonlinear(): Promise<void> {
  const cases = await inScratchFolder((folder) =>
    EXAMPLES.map((name) => {
      // As in a deployment, the process that answers has not trained.
      const [training, use] = ['train', 'use'].map((stage) =>
        inOwnProcess('nonlinear-run.ts', stage, name, join(folder, `${name}.ritz`)),
      );
      return [name, { ...training, ...use }] as const;
    }),
  );
  printRows(
    'Moving sources and nonlinear problems (needed: 180 s, 2,000 MB, a speed-up of 200, and effectivities above 1 with medians under 30)',
    Object.fromEntries(cases),
  );
}
