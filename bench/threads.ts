import { writeCube } from './cubes.ts';
import { inScratchFolder, median, printRows, type Figures } from './figures.ts';
import { writeThermalBlocks } from './thermal-blocks.ts';
import { runTraining, type TrainingRun } from './train-command.ts';

const ROUNDS = 3;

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
  printRows('Training on two threads', columns);
}

function compare(folder: string): Figures {
  const rounds = Array.from({ length: ROUNDS }, () =>
    ['1', '2'].map((threads) => runTraining(folder, { flags: ['--threads', threads] })),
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
