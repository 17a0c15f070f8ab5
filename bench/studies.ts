// Uncertainty beside a bare batch of as many points, and a fit to a logger's record.
import { seededRandom } from '@ritz/linalg';
import type { UncertaintyRequest } from '@ritz/model';
import { answersOf } from '@ritz/operations';
import { buildSystem } from '@ritz/problem';
import { calibrate, simulate, uncertainty, type Answers } from '@ritz/studies';
import { train } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { median, printRows, timed, type Figures } from './figures.ts';

const SAMPLES = 100_000;
const STEPS = 600;
const NOISE = 0.2;

export async function benchmarkStudies(): Promise<void> {
  const open = async (name: string): Promise<Answers> =>
    answersOf(name, train(buildSystem(await exampleSource(name))).model);
  printRows('100,000 samples with statistics (needed: 1.3 times the batch)', {
    'thermal-fin': sampling(await open('thermal-fin')),
    'thermal-block': sampling(await open('thermal-block')),
  });
  printRows('Two parameters from 600 steps (needed: 2 s)', {
    'heat-sink': fitting(await open('heat-sink')),
  });
}

/** Normal distributions, the dearest to draw, and one event. The batch only evaluates, and keeps nothing. */
function sampling(answers: Answers): Figures {
  const { surrogate } = answers;
  const { parameters, outputs, size } = surrogate;
  const random = seededRandom(1);
  const points = Array.from({ length: SAMPLES }, () =>
    parameters.map(({ min, max }) => min + (max - min) * random()),
  );
  const batch = (): void => {
    surrogate.expect?.(points);
    for (const point of points) {
      surrogate.moveTo(point, size, 0);
      for (const output of outputs) output.evaluate();
    }
  };
  const normals = parameters.map(
    ({ name, min, max }) =>
      [name, { normal: { mean: (min + max) / 2, sd: (max - min) / 8 } }] as const,
  );
  const request: UncertaintyRequest = {
    parameters: Object.fromEntries(normals),
    samples: SAMPLES,
    events: { high: { expression: outputs[0].name, min: 1 } },
  };
  const rounds = [0, 1, 2, 3, 4].map(() =>
    [batch, () => uncertainty(answers, request)].map((work) => timed<unknown>(work).seconds),
  );
  return {
    'The batch, s': median(rounds.map(([bare]) => bare)),
    'The study, s': median(rounds.map(([, study]) => study)),
    'Times longer': median(rounds.map(([bare, study]) => study / bare)),
  };
}

function fitting(answers: Answers): Figures {
  const power2 = Array.from({ length: STEPS }, (_, k) => (k % 120 < 30 ? 0 : 10));
  const run = { parameters: { fin_height: 0.02, power1: 20, power2 }, step: 1 };
  const truth = { pad: 2.2, air: 60 };
  const { outputs } = simulate(answers, { ...run, parameters: { ...run.parameters, ...truth } });
  const random = seededRandom(1);
  const noisy = (name: string): number[] =>
    outputs[name].values.map((own) => own! + NOISE * Math.sqrt(12) * (random() - 0.5));
  const request = {
    unknown: Object.keys(truth),
    noise: { chip1: NOISE, chip2: NOISE },
    observations: [{ ...run, readings: { chip1: noisy('chip1'), chip2: noisy('chip2') } }],
  };
  const fits = [0, 1, 2, 3, 4].map(() => timed(() => calibrate(answers, request)));
  const { parameters } = fits[0].result;
  return {
    'First call, s': fits[0].seconds,
    'Later calls, s': median(fits.map(({ seconds }) => seconds)),
    'Largest miss, in standard errors': Math.max(
      ...Object.entries(truth).map(
        ([name, value]) => Math.abs(parameters[name].value - value) / parameters[name].sd!,
      ),
    ),
  };
}
