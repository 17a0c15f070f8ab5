import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RITZ } from './built.ts';
import { writeCube } from './cubes.ts';
import { exampleSource } from './example-systems.ts';
import { inScratchFolder, median, printRows, type Figures } from './figures.ts';
import { runTraining } from './train-command.ts';

const ROUNDS = 3;
const PROBLEMS = { 'A cube': undefined, graetz: 'graetz', naca: 'naca' };

/** Leaves out the estimate of the mesh's error, which an older build does not make. */
async function writeExample(folder: string, name: string): Promise<void> {
  const { document } = await exampleSource(name);
  const mesh = { ...document.mesh, estimateError: false };
  writeFileSync(join(folder, 'problem.json'), JSON.stringify({ ...document, mesh }));
}

/** Trains in turns with the built checkout that `RITZ_BASELINE` names, each with its default settings. */
export async function benchmarkBaseline(): Promise<void> {
  const baseline = process.env.RITZ_BASELINE;
  const columns: Record<string, Figures> = {};
  for (const [name, example] of Object.entries(PROBLEMS)) {
    const builds = [
      { ritz: RITZ },
      ...(baseline ? [{ ritz: join(baseline, 'dist/lib/ritz.js'), problem: example }] : []),
    ];
    const rounds = await inScratchFolder(async (folder) => {
      if (example) await writeExample(folder, example);
      else writeCube(folder);
      return Array.from({ length: ROUNDS }, () =>
        builds.map((build) => runTraining(folder, build).summary),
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
