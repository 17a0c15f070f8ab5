// A model in time: the heat sink, and a thermal block beside pyMOR's POD-greedy.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { byParameter, type Run, type SolveAnswer } from '@ritz/model';
import { openModel } from '@ritz/operations';
import { openFile } from '@ritz/library/parts';
import { buildSystem } from '@ritz/problem';
import { readExample } from '@ritz/problem/document';
import { dynamicsOf, readSchedule } from '@ritz/studies';
import { Sampler } from '../packages/training/src/sampling.ts';
import { stepFully } from '../packages/training/src/transient/full-run.ts';
import { loadBuiltModel } from './built.ts';
import { inScratchFolder, median, printRows, timed, type Figures } from './figures.ts';
import { podGreedy } from './peers/pymor.ts';
import { writeThermalBlocks } from './thermal-blocks.ts';
import { runTraining } from './train-command.ts';

const EXAMPLES = fileURLToPath(new URL('../examples', import.meta.url));
const MEANS = ['chip1', 'chip2'];

export async function benchmarkTime(): Promise<void> {
  printRows('In time', { 'heat-sink': await inScratchFolder(heatSink) });
  printRows('Beside POD-greedy', { '2×2 blocks': await inScratchFolder(blocks) });
}

const typical = (work: () => unknown): number =>
  median([0, 1, 2, 3, 4].map(() => timed(work).seconds));

/** The manual's run, over and over. */
function runOf(steps: number): Run {
  const power2 = Array.from({ length: steps }, (_, k) => (k % 120 < 30 ? 0 : 10));
  return {
    parameters: { fin_height: 0.02, air: 50, pad: 3, ambient: 20, power1: 20, power2 },
    step: 1,
  };
}

async function heatSink(folder: string): Promise<Figures> {
  const source = await readExample(EXAMPLES, 'heat-sink');
  writeFileSync(join(folder, 'problem.json'), JSON.stringify(source.document));
  const { summary, seconds, megabytes } = runTraining(folder);
  const bytes = readFileSync(join(folder, 'model.ritz'));
  const model = await loadBuiltModel(bytes);
  const widest = (steps: number, outputs = MEANS): number =>
    Object.values(model.simulate({ ...runOf(steps), outputs }).outputs)
      .flatMap(({ bounds }) => bounds as number[])
      .reduce((a, b) => Math.max(a, b));
  const [short, long] = [2400, 24_000].map((steps) =>
    typical(() => model.simulate({ ...runOf(steps), outputs: MEANS })),
  );

  const { answers } = openModel(await openFile(bytes));
  const how = { size: summary.size, order: 0, outputs: [0, 1], bounded: true } as const;
  const schedule = readSchedule(answers, runOf(2400));
  const step = typical(() => dynamicsOf(answers).run(schedule, how, () => {})) / 2400;
  const points = new Sampler(summary.parameters, 1)
    .fresh(500)
    .map((point) => byParameter(summary.parameters, (k) => point[k]));
  const solveAll = (outputs: string[]): SolveAnswer[] =>
    points.map((parameters) => model.solve({ parameters, outputs }));
  const [mean, peak] = ['chip1', 'peak'].map(
    (name) => typical(() => solveAll([name])) / points.length,
  );
  const peakStep =
    typical(() => dynamicsOf(answers).run(schedule, { ...how, outputs: [2] }, () => {})) / 2400;
  const ends: number[] = [];
  stepFully(buildSystem(source), readSchedule(answers, runOf(120)), () =>
    ends.push(performance.now()),
  );
  const fullStep = median(ends.slice(1).map((end, k) => end - ends[k])) / 1e3;
  return {
    Unknowns: summary.unknowns,
    N: summary.size,
    'Training, s': seconds,
    'Peak MB': megabytes,
    'Widest bound in 120 steps, K': widest(120),
    'In 2,400': widest(2400),
    'In 24,000': widest(24_000),
    'A step with bounds, µs': 1e6 * step,
    'A full step, µs': 1e6 * fullStep,
    'Times faster': fullStep / step,
    'A step of simulate, with stepError, µs': (1e6 * short) / 2400,
    'Ten times the steps, times longer': long / short,
    'A solve for a mean, µs': 1e6 * mean,
    'For the peak, µs': 1e6 * peak,
    'The peak, in solves': peak / mean,
    "The peak's median bound, K": median(
      solveAll(['peak']).map(({ outputs }) => outputs.peak.bound),
    ),
    'A step of the peak, µs': 1e6 * peakStep,
    'Its widest bound in 2,400 steps, K': widest(2400, ['peak']),
  };
}

/** A lumped mass, a constant source from rest, and 100 samples for both. */
async function blocks(folder: string): Promise<Figures> {
  const run = { step: 0.01, steps: 100 };
  const queries = writeThermalBlocks(folder, { blocks: 2, squares: 100, size: 100 }).slice(0, 10);
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const write = (name: string, text: string): void => writeFileSync(join(folder, name), text);
  const entries = read('f.txt')
    .split('\n')
    .map((entry, i) => `${i + 1} ${i + 1} ${entry}`);
  write(
    'm.mtx',
    [
      '%%MatrixMarket matrix coordinate real general',
      Array(3).fill(entries.length).join(' '),
      ...entries,
    ].join('\n'),
  );
  const document = JSON.parse(read('problem.json')) as { system: object };
  const system = { ...document.system, mass: [{ coefficient: 1, matrix: 'm.mtx' }] };
  const training = { tolerance: 1e-2, samples: 100 };
  write(
    'problem.json',
    JSON.stringify({ ...document, system, time: { step: run.step }, training }),
  );

  const { summary } = runTraining(folder);
  const model = await loadBuiltModel(join(folder, 'model.ritz'));
  const simulateAll = (): (number | null)[][] =>
    queries.map(
      (point) =>
        model.simulate({ ...run, parameters: byParameter(summary.parameters, (k) => point[k]) })
          .outputs.mean.values,
    );
  const values = simulateAll();
  // Node's compiler takes some 400 calls to finish.
  for (let k = 0; k < 50; k++) simulateAll();
  const simulation = typical(simulateAll) / queries.length;
  const { centre, samples } = JSON.parse(read('points.json')) as {
    centre: number[];
    samples: number[][];
  };
  write(
    'run.json',
    JSON.stringify({ ...run, centre, samples: samples.slice(0, 100), queries, values }),
  );
  const peer = podGreedy(folder);
  const { seconds } = summary.training;
  return {
    N: summary.size,
    'Training, s': seconds,
    'A simulation, ms': 1e3 * simulation,
    ...(peer
      ? {
          'True error': peer.goal.toExponential(1),
          "pyMOR's error": peer.error.toExponential(1),
          "pyMOR's N": peer.size,
          "pyMOR's training, s": peer.seconds,
          "pyMOR's simulation, ms": 1e3 * peer.simulation,
          'Training, times faster': peer.seconds / seconds,
          'A simulation, times faster': peer.simulation / simulation,
        }
      : { pyMOR: 'absent' }),
  };
}
