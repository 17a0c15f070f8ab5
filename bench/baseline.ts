import { join } from 'node:path';
import { RITZ } from './built.ts';
import { writeCube } from './cubes.ts';
import { inScratchFolder, median, printRows, type Figures } from './figures.ts';
import { runTraining } from './train-command.ts';

const ROUNDS = 3;
const PROBLEMS = {
  'A cube': 'problem.json',
  graetz: 'graetz',
  naca: 'naca',
};

/** Trains in turns with the built checkout that `RITZ_BASELINE` names, each with its default settings. */
export async function benchmarkBaseline(): Promise<void> {
  const baseline = process.env.RITZ_BASELINE;
  const commands = [RITZ, ...(baseline ? [join(baseline, 'dist/lib/ritz.js')] : [])];
  const columns: Record<string, Figures> = {};
  for (const [name, problem] of Object.entries(PROBLEMS)) {
    const rounds = await inScratchFolder((folder) => {
      writeCube(folder);
      return Array.from({ length: ROUNDS }, () =>
        commands.map((ritz) => runTraining(folder, { problem, ritz }).summary),
      );
    });
    const [[own, other]] = rounds;
    columns[name] = {
      Unknowns: own.unknowns,
      N: own.size,
      'Training, s': median(rounds.map(([{ training }]) => training.seconds)),
      "The baseline's N": baseline ? other.size : 'absent',
      ...(baseline && {
        'Its training, s': median(rounds.map(([, { training }]) => training.seconds)),
        'Times faster': median(rounds.map(([a, b]) => b.training.seconds / a.training.seconds)),
      }),
    };
  }
  printRows('Training beside another build', columns);
}
