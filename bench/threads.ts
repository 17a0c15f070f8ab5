import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, median, printRows, type Figures } from './figures.ts';
import { writeThermalBlocks } from './thermal-blocks.ts';
import { runTraining, type TrainingRun } from './train-command.ts';

const ROUNDS = 5;

/** A cube of two materials, heated on one face and cooled on half of another. */
function writeCube(folder: string): void {
  const half = (left: number, boundary: object): object => ({
    outline: {
      rectangle: [
        [left, 0],
        [left + 0.5, 1],
      ],
      boundary,
    },
  });
  const problem = {
    version: 1,
    name: 'cube',
    parameters: ['k', 'bi'].map((name) => ({ name, min: 0.1, max: 10, scale: 'log' })),
    geometry: {
      regions: { near: half(0, { left: 'hot' }), far: half(0.5, { top: 'cold' }) },
      extrude: [{ thickness: 1, cells: 16 }],
    },
    mesh: { size: 0.065 },
    physics: {
      type: 'diffusion',
      regions: { far: { diffusion: 'k' } },
      boundaries: { hot: { flux: 1 }, cold: { transfer: 'bi' } },
    },
    outputs: { temperature: { mean: 'u', over: 'hot' } },
  };
  writeFileSync(join(folder, 'problem.json'), JSON.stringify(problem));
}

const CASES: Record<string, (folder: string) => unknown> = {
  '3×3': (folder) => writeThermalBlocks(folder, { blocks: 3, squares: 102, size: 60 }),
  '2×2, large': (folder) => writeThermalBlocks(folder, { blocks: 2, squares: 316, size: 23 }),
  'A cube': writeCube,
};

/** Prints what a second thread gains in training. */
export async function benchmarkThreads(): Promise<void> {
  const columns: Record<string, Figures> = {};
  for (const [name, write] of Object.entries(CASES)) {
    columns[name] = await inScratchFolder((folder) => {
      write(folder);
      return compare(folder);
    });
  }
  printRows('Training on two threads (needed: 1.5 times faster on the 3×3 case)', columns);
}

function compare(folder: string): Figures {
  const rounds = Array.from({ length: ROUNDS }, () =>
    ['1', '2'].map((threads) => runTraining(folder, '--threads', threads)),
  );
  const seconds = (run: TrainingRun): number => run.summary.training.seconds;
  const typical = (figure: (one: TrainingRun, two: TrainingRun) => number): number =>
    median(rounds.map(([one, two]) => figure(one, two)));
  return {
    Unknowns: rounds[0][0].summary.unknowns,
    'One thread, s': typical(seconds),
    'Two threads, s': typical((_, two) => seconds(two)),
    'Times faster': typical((one, two) => seconds(one) / seconds(two)),
    'Cores busy with one thread': typical((one) => one.cpuSeconds / one.seconds),
    'Peak memory, times that of one': typical((one, two) => two.megabytes / one.megabytes),
  };
}
