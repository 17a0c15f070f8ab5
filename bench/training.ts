import { join } from 'node:path';
import { loadBuiltModel } from './built.ts';
import { inScratchFolder, median, printRows, type Figures } from './figures.ts';
import { runPymor } from './peers/pymor.ts';
import { writeThermalBlocks, type BlockCase } from './thermal-blocks.ts';
import { runTraining } from './train-command.ts';

const REPEATS = 5;
const QUERY_ROUNDS = 101;

const CASES: readonly BlockCase[] = [
  { blocks: 2, squares: 100, size: 22 },
  { blocks: 3, squares: 102, size: 60 },
  { blocks: 2, squares: 316, size: 23 },
];

/** Trains thermal blocks with `ritz train` and queries them with the library, beside pyMOR. */
export async function benchmarkTraining(): Promise<void> {
  const columns: Record<string, Figures> = {};
  for (const blockCase of CASES) {
    const { blocks, size } = blockCase;
    columns[`${blocks}×${blocks}, N = ${size}`] = await inScratchFolder((folder) =>
      measure(folder, blockCase),
    );
  }
  printRows('Thermal blocks, 1,000 samples (medians; pyMOR trains once)', columns);
}

async function measure(folder: string, blockCase: BlockCase): Promise<Figures> {
  const points = writeThermalBlocks(folder, blockCase);
  const runs = Array.from({ length: REPEATS }, () => runTraining(folder));
  const training = median(runs.map((run) => run.summary.training.seconds));
  const { unknowns, parameters } = runs[0].summary;

  const model = await loadBuiltModel(join(folder, 'model.ritz'));
  const queries = points.map((point) => ({
    parameters: Object.fromEntries(parameters.map(({ name }, i) => [name, point[i]])),
  }));
  const solve = microseconds(queries, (query) => model.solve(query));
  const gradient = microseconds(queries, (query) => model.gradient(query));
  const ours = {
    Unknowns: unknowns,
    'Training, s': training,
    'Starting, reading and storing, s': median(
      runs.map((run) => run.seconds - run.summary.training.seconds),
    ),
    'Peak memory, MB': median(runs.map((run) => run.megabytes)),
    'Solve with bounds, µs': solve,
    'Gradient with bounds, µs': gradient,
  };
  const peer = runPymor(folder, blockCase.size);
  if (peer === undefined) return { ...ours, pyMOR: 'absent' };
  const { value } = model.solve(queries[0]).outputs.mean;
  return {
    ...ours,
    pyMOR: `${peer.version}, N = ${peer.size}`,
    'Its training, s': peer.seconds,
    'Its peak memory, MB': peer.megabytes,
    'Its solve with bounds, µs': peer.solve,
    'Its gradient without, µs': peer.gradient,
    'Relative difference of the outputs': Math.abs(peer.value / value - 1).toExponential(0),
    'Training, times faster': peer.seconds / training,
    'Solve, times faster': peer.solve / solve,
    'Gradient, times faster': peer.gradient / gradient,
  };
}

function microseconds<Query>(queries: readonly Query[], ask: (query: Query) => unknown): number {
  const round = (): number => {
    const started = performance.now();
    for (const query of queries) ask(query);
    return (1000 * (performance.now() - started)) / queries.length;
  };
  return median(Array.from({ length: QUERY_ROUNDS }, round));
}
