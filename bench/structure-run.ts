// One structure's figures, printed as JSON. bench/structures.ts starts it. Times are the processor's,
// on one thread.
import { fromUnit } from '@ritz/expression';
import { seededRandom, withThreads } from '@ritz/linalg';
import { answersOf } from '@ritz/operations';
import { buildSystem } from '@ritz/problem';
import { FullProblem, train } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { counted, median, peakMegabytes } from './figures.ts';

const [FULL_SOLVES, REDUCED_SOLVES] = [3, 2000];

const source = await exampleSource(process.argv[2]);
const { result: system, seconds: building } = counted(() => buildSystem(source));
const {
  result: { model },
  seconds: training,
} = counted(() => train(system, undefined, { threads: 1 }));
const peak = peakMegabytes();

const random = seededRandom(1);
const points = Array.from({ length: REDUCED_SOLVES }, () =>
  system.parameters.map((side) => fromUnit(side, random())),
);
const queries = points.map((point) => ({
  parameters: Object.fromEntries(system.parameters.map(({ name }, i) => [name, point[i]])),
}));
const answers = answersOf('bench', model);
const solveAll = (): ReturnType<typeof answers.solve>[] => queries.map((own) => answers.solve(own));
solveAll();
const { result: replies, seconds: reduced } = counted(solveAll);
// The matrices are assembled and ordered already, so a full solve is a sum, a factorization and a solve.
const full = withThreads(1, () => {
  const problem = new FullProblem(system);
  return median(
    points.slice(0, FULL_SOLVES).map((own) => counted(() => problem.solve(own)).seconds),
  );
});
const widest = system.outputs.map(({ name }): [string, string] => {
  const shares = replies.map(({ outputs }) => outputs[name].bound / Math.abs(outputs[name].value));
  return [`widest relative bound of ${name}`, Math.max(...shares).toExponential(0)];
});

console.log(
  JSON.stringify({
    unknowns: system.unknowns,
    terms: system.operator.length,
    N: answers.checkSize(),
    converged: model.training.converged ? 'yes' : 'no',
    warnings: model.training.warnings?.length ?? 0,
    'training s': building + training,
    'peak MB': peak,
    'solve µs': (1e6 * reduced) / REDUCED_SOLVES,
    'full solve s': full,
    'times faster': (full * REDUCED_SOLVES) / reduced,
    ...Object.fromEntries(widest),
  }),
);
