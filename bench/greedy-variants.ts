import { byParameter } from '@ritz/model';
import type { ReducedModel } from '@ritz/online';
import { answersOf } from '@ritz/operations';
import { buildSystem, type AffineSystem, type TrainingSettings } from '@ritz/problem';
import { train } from '@ritz/training';
import { Sampler } from '../packages/training/src/sampling.ts';
import { exampleSource } from './example-systems.ts';
import { counted, median, printTable, type Figures } from './figures.ts';

const VARIANTS = ['two-samplings', 'one-sampling', 'sensitivities'] as const;
const SIZES = { graetz: [15, 30], naca: [5, 10] };
const POINTS = 100;

/** Prints what each greedy costs for so many steps, and the bounds that it reaches. */
export async function benchmarkGreedyVariants(): Promise<void> {
  const rows: Figures[] = [];
  for (const [name, sizes] of Object.entries(SIZES)) {
    const system = buildSystem(await exampleSource(name));
    for (const maxSize of sizes)
      for (const greedy of VARIANTS) rows.push(measure(system, { greedy, maxSize }));
  }
  printTable(`The greedy's variants (median bounds at ${POINTS} fresh points)`, rows);
}

function measure(system: AffineSystem, options: Partial<TrainingSettings>): Figures {
  const training = { ...system.training, ...options, tolerance: 1e-12, maxCells: 1 };
  const { result: model, seconds } = counted(
    () => train({ ...system, training }, undefined, { threads: 1 }).model,
  );
  const answers = answersOf(system.name, model);
  const misfits = new Sampler(system.parameters, 99).fresh(POINTS).map((point) => {
    const parameters = byParameter(system.parameters, (i) => point[i]);
    return answers.gradient({ parameters, outputs: ['misfit'] }).outputs.misfit;
  });
  const slopes = misfits.map(({ gradient }) => Object.values(gradient).map(({ bound }) => bound));
  return {
    Example: system.name,
    Steps: training.maxSize,
    Greedy: training.greedy,
    'State vectors': (model as ReducedModel).state.size,
    'Training, s': seconds,
    "Misfit's bound": median(misfits.map(({ bound }) => bound)).toExponential(0),
    "Its gradient's": median(slopes.map((bounds) => Math.hypot(...bounds))).toExponential(0),
  };
}
