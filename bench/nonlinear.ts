import { openSurrogate } from '@ritz/online';
import { buildSystem } from '@ritz/problem';
import { Answers } from '@ritz/studies';
import { FullProblem, train, verify } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { median, peakMegabytes, printRows, timed, type Figures } from './figures.ts';

const POINTS = 100;
const FULL_SOLVES = 3;

/** Prints what the examples that are not affine cost to train and to answer, and how sharp their estimates are. */
export async function benchmarkNonlinear(): Promise<void> {
  const cases: Record<string, Figures> = {};
  for (const name of ['moving-source', 'radiator', 'cylinder']) {
    const source = await exampleSource(name);
    const { result: system, seconds: assembly } = timed(() => buildSystem(source));
    const { result: trained, seconds } = timed(() => train(system));
    const megabytes = peakMegabytes();
    const { points } = verify({ ...trained, system, id: '' }, { count: POINTS });
    const answers = new Answers('', openSurrogate(trained.model));
    const query = median(
      points.map(({ parameters }) => timed(() => answers.solve({ parameters })).seconds),
    );
    const full = system.nonlinear && new FullProblem(system).nonlinear;
    const solves = points.slice(0, FULL_SOLVES).map(({ parameters }) => {
      const point = answers.checkPoint(parameters);
      return timed(() =>
        full
          ? full.outputs(point, full.solveAfresh(point))
          : new FullProblem(system.assembledAt!(point)).solve(point),
      ).seconds;
    });
    const effectivities = Object.keys(points[0].outputs).map((output) =>
      points.map(({ outputs }) => outputs[output].bound / outputs[output].error),
    );
    cases[name] = {
      Unknowns: system.unknowns,
      'Training, s': assembly + seconds,
      'Peak memory, MB': megabytes,
      'Query with its estimate, ms': 1e3 * query,
      'Full solve, ms': 1e3 * median(solves),
      'Speed-up': median(solves) / query,
      'Least effectivity': Math.min(...effectivities.flat()),
      'Median effectivity of the state': median(
        points.map(({ state }) => state.bound / state.error),
      ),
      'Largest median effectivity': Math.max(...effectivities.map(median)),
    };
  }
  printRows('Moving sources and nonlinear problems', cases);
}
