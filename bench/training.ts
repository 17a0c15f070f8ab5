import { join } from 'node:path';
import { loadBuiltModel } from './built.ts';
import { inScratchFolder, median, printRows, timed, type Figures } from './figures.ts';
import { trainPymor, type PymorModel, type QueryKind } from './peers/pymor.ts';
import { writeThermalBlocks, type BlockCase } from './thermal-blocks.ts';
import { runTraining } from './train-command.ts';

const REPEATS = 5;
/** All the models take turns at queries, so that a slow spell of the machine falls on each. */
const QUERY_TURNS = 41;
/** Rounds of the library in a turn, which then lasts long enough to fill the cache again. */
const ROUNDS_A_TURN = 11;

const CASES: readonly BlockCase[] = [
  { blocks: 2, squares: 100, size: 22 },
  { blocks: 3, squares: 102, size: 60 },
  { blocks: 2, squares: 316, size: 23 },
];

interface Trained {
  readonly figures: Figures;
  /** Times one round of the library's queries. */
  readonly microseconds: (kind: QueryKind) => number;
  readonly peer: PymorModel | undefined;
}

/** Trains thermal blocks with `ritz train` and queries them with the library, beside pyMOR. */
export async function benchmarkTraining(): Promise<void> {
  const cases: Trained[] = [];
  try {
    for (const blockCase of CASES)
      cases.push(await inScratchFolder((folder) => train(folder, blockCase)));
    const solves = await timeQueries(cases, 'solve');
    const gradients = await timeQueries(cases, 'gradient');
    const columns = CASES.map(({ blocks, size }, k): [string, Figures] => [
      `${blocks}×${blocks}, N = ${size}`,
      { ...cases[k].figures, ...solves[k], ...gradients[k] },
    ]);
    printRows(
      'Thermal blocks, 1,000 samples (medians; pyMOR trains once)',
      Object.fromEntries(columns),
    );
  } finally {
    for (const { peer } of cases) peer?.close();
  }
}

async function train(folder: string, blockCase: BlockCase): Promise<Trained> {
  const points = writeThermalBlocks(folder, blockCase);
  const runs = Array.from({ length: REPEATS }, () => runTraining(folder));
  const training = median(runs.map((run) => run.summary.training.seconds));
  const { unknowns, parameters } = runs[0].summary;

  const model = await loadBuiltModel(join(folder, 'model.ritz'));
  const queries = points.map((point) => ({
    parameters: Object.fromEntries(parameters.map(({ name }, i) => [name, point[i]])),
  }));
  const { value } = model.solve(queries[0]).outputs.mean;
  const peer = await trainPymor(folder, blockCase.size);
  const comparison: Figures = peer
    ? {
        pyMOR: `${peer.version}, N = ${peer.size}`,
        'Its training, s': peer.seconds,
        'Its peak memory, MB': peer.megabytes,
        'Relative difference of the outputs': Math.abs(peer.value / value - 1).toExponential(0),
        'Training, times faster': peer.seconds / training,
      }
    : { pyMOR: 'absent' };
  return {
    figures: {
      Unknowns: unknowns,
      'Training, s': training,
      'Starting, reading and storing, s': median(
        runs.map((run) => run.seconds - run.summary.training.seconds),
      ),
      'Peak memory, MB': median(runs.map((run) => run.megabytes)),
      ...comparison,
    },
    microseconds: (kind) => {
      const { seconds } = timed(() => {
        for (const query of queries) model[kind](query);
      });
      return (1e6 * seconds) / queries.length;
    },
    peer,
  };
}

async function timeQueries(cases: readonly Trained[], kind: QueryKind): Promise<Figures[]> {
  const times = cases.map(() => ({ ours: new Array<number>(), theirs: new Array<number>() }));
  for (let turn = 0; turn < QUERY_TURNS; turn++) {
    for (const [k, { microseconds, peer }] of cases.entries()) {
      times[k].ours.push(median(Array.from({ length: ROUNDS_A_TURN }, () => microseconds(kind))));
      if (peer) times[k].theirs.push(await peer.microseconds(kind));
    }
  }
  return times.map(({ ours, theirs }) => ({
    [`A ${kind} with bounds, µs`]: median(ours),
    ...(theirs.length > 0 && {
      [`pyMOR's ${kind}, µs`]: median(theirs),
      [`A ${kind}, times faster`]: median(theirs.map((time, turn) => time / ours[turn])),
    }),
  }));
}
