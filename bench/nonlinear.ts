import { openSurrogate } from '@ritz/online';
import { buildSystem } from '@ritz/problem';
import { Answers } from '@ritz/studies';
import { FullProblem, train, verify } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { median, peakMegabytes, printRows, timed, type Figures } from './figures.ts';

const POINTS = 100;
const FULL_SOLVES = 3;

/** Prints what the nonlinear examples cost to train and to answer, and how sharp their estimates are. */
export async function benchmarkNonlinear(): Promise<void> {
  const cases: Record<string, Figures> = {};
  for (const name of ['radiator', 'cylinder']) {
    const source = await exampleSource(name);
    const system = buildSystem(source);
    const { result: trained, seconds } = timed(() => train(system));
    const megabytes = peakMegabytes();
    const { points } = verify({ ...trained, system, id: '' }, { count: POINTS });
    const answers = new Answers('', openSurrogate(trained.model));
    const query = median(
      points.map(({ parameters }) => timed(() => answers.solve({ parameters })).seconds),
    );
    const full = new FullProblem(system).nonlinear!;
    const solves = points.slice(0, FULL_SOLVES).map(({ parameters }) => {
      const point = answers.checkPoint(parameters);
      return timed(() => full.outputs(point, full.solveAfresh(point))).seconds;
    });
    const effectivities = Object.keys(points[0].outputs).map((output) =>
      points.map(({ outputs }) => outputs[output].bound / outputs[output].error),
    );
    cases[name] = {
      Unknowns: system.unknowns,
      'Training, s': seconds,
      'Peak memory, MB': megabytes,
      'Query with its estimate, ms': 1e3 * query,
      'Full solve, ms': 1e3 * median(solves),
      'Speed-up': median(solves) / query,
      'Least effectivity': Math.min(...effectivities.flat()),
      'Largest median effectivity': Math.max(...effectivities.map(median)),
    };
  }
  printRows('Nonlinear problems', cases);
}
