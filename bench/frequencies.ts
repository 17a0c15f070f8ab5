import { seededRandom } from '@ritz/linalg';
import { cellsOf, LOCAL, openSurrogate, type LocalModel } from '@ritz/online';
import { buildSystem } from '@ritz/problem';
import { Answers } from '@ritz/studies';
import { train } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { counted, median, printTable, timed } from './figures.ts';

const POINTS = 2000;
const OUTPUTS = ['f1', 'f2', 'f3', 'f4', 'f5', 'f6'];

/** Prints what the six frequencies of tapered-plate cost to train and to answer, and their widest bound. */
export async function benchmarkFrequencies(): Promise<void> {
  const source = await exampleSource('tapered-plate');
  const { result: model, seconds } = counted(
    () => train(buildSystem(source), undefined, { threads: 1 }).model,
  );
  const answers = new Answers('', openSurrogate(model));
  const random = seededRandom(1);
  const queries = Array.from({ length: POINTS }, () => ({
    outputs: OUTPUTS,
    parameters: Object.fromEntries(
      model.parameters.map(({ name, min, max }) => [name, min + (max - min) * random()]),
    ),
  }));
  // This also warms the compiler.
  const bounds = queries.flatMap((query) =>
    Object.values(answers.solve(query).outputs).map(({ value, bound }) => bound / value),
  );
  const milliseconds = (ask: (query: (typeof queries)[number]) => unknown): number =>
    1e3 * median(queries.map((query) => timed(() => ask(query)).seconds));
  const rows = [
    ['Unknowns', model.unknowns, ''],
    ['Cells', model.kind === LOCAL ? cellsOf(model as LocalModel).models.length : 1, ''],
    ['Guarantee', model.guarantee, 'rigorous'],
    ['Training, s', seconds, 60],
    ['Six frequencies, ms', milliseconds((query) => answers.solve(query)), 2],
    ['Their gradients, ms', milliseconds((query) => answers.gradient(query)), ''],
    ['Largest relative bound', Math.max(...bounds).toExponential(1), '1e-4'],
  ];
  printTable(
    'The frequencies of tapered-plate',
    rows.map(([figure, value, target]) => ({ '': figure, measured: value, target })),
  );
}
