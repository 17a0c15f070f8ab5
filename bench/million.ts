import { writeQuarters } from './cubes.ts';
import { inScratchFolder, printRows } from './figures.ts';
import { runTraining } from './train-command.ts';

const LAYERS = 48;

/** A million unknowns in 3D, from the document to the model's file. */
export async function benchmarkMillion(): Promise<void> {
  const { summary, seconds, megabytes } = await inScratchFolder((folder) => {
    writeQuarters(folder, LAYERS);
    return runTraining(folder);
  });
  printRows('A cube of four materials (needed: 20 minutes and 18 GB)', {
    Value: {
      Unknowns: summary.unknowns,
      N: summary.size,
      Converged: summary.training.converged ? `yes, ${summary.guarantee}` : 'no',
      'Training, minutes': summary.training.seconds / 60,
      'The whole command, minutes': seconds / 60,
      'Peak memory, GB': (megabytes * 2 ** 20) / 1e9,
    },
  });
}
