// `nonlinear-run.ts train EXAMPLE FILE` trains an example, and `use EXAMPLE FILE [POINTS]` queries and
// verifies its model. Each prints its figures as JSON. Times are the processor's, and training has one thread.
import { readFile, writeFile } from 'node:fs/promises';
import { fromUnit, toUnit } from '@ritz/expression';
import { seededRandom } from '@ritz/linalg';
import { checkModelFile } from '@ritz/online';
import { openModel } from '@ritz/operations';
import { buildSystem, type AffineSystem } from '@ritz/problem';
import { FullProblem, trainModel, verifyModel } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { counted, median, peakMegabytes, type Figures } from './figures.ts';

const FULL_SOLVES = 3;
/** A warm solve starts from the solution that is this share of every range away. */
const NEAR = 0.02;
/** The first rounds warm the compiler up, which a median leaves out. */
const QUERIES = { rounds: 15, each: 100 };

/** In seconds. Only Newton's method can be warm. */
function fullSolves(system: AffineSystem, points: number[][]): { cold: number; warm?: number } {
  const secondsOf = (solve: (point: number[]) => number): number => median(points.map(solve));
  if (!system.nonlinear) {
    const solve = (point: number[]): unknown =>
      new FullProblem(system.assembledAt!(point)).solve(point);
    return { cold: secondsOf((point) => counted(() => solve(point)).seconds) };
  }
  const full = new FullProblem(system).nonlinear!;
  return {
    warm: secondsOf((point) => {
      const shares = system.parameters.map((side, i) => toUnit(side, point[i]));
      const near = system.parameters.map((side, i) =>
        fromUnit(side, shares[i] + (shares[i] < 0.5 ? NEAR : -NEAR)),
      );
      const start = full.solve(near);
      return counted(() => full.outputs(point, full.solve(point, start))).seconds;
    }),
    cold: secondsOf((point) => counted(() => full.outputs(point, full.solveAfresh(point))).seconds),
  };
}

async function train(name: string, path: string): Promise<Figures> {
  const source = await exampleSource(name);
  let estimating: NodeJS.CpuUsage | undefined;
  const { result: bytes, seconds } = counted(() =>
    trainModel(
      source,
      ({ phase }) => {
        if (phase === 'mesh-error') estimating ??= process.cpuUsage();
      },
      { threads: 1 },
    ),
  );
  const { user, system } = process.cpuUsage(estimating ?? process.cpuUsage());
  const ofMesh = (user + system) / 1e6;
  await writeFile(path, bytes);
  return {
    'Training, s': seconds - ofMesh,
    "The mesh's estimate, s": ofMesh,
    'Both, s': seconds,
    'Peak memory, MB': peakMegabytes(),
  };
}

async function use(name: string, path: string, count: number): Promise<Figures> {
  const file = await checkModelFile(await readFile(path), name);
  const { answers } = openModel(file);
  const random = seededRandom(1);
  const query = median(
    Array.from({ length: QUERIES.rounds }, () => {
      const queries = Array.from({ length: QUERIES.each }, () => ({
        parameters: Object.fromEntries(
          file.model.parameters.map((side) => [side.name, fromUnit(side, random())]),
        ),
      }));
      return counted(() => queries.map((own) => answers.solve(own))).seconds / QUERIES.each;
    }),
  );
  const { points } = await verifyModel(file, { count }, () => {});
  const system = buildSystem(await exampleSource(name));
  const { cold, warm } = fullSolves(
    system,
    points.slice(0, FULL_SOLVES).map(({ parameters }) => answers.checkPoint(parameters)),
  );
  const effectivities = Object.keys(points[0].outputs).map((output) =>
    points.map(({ outputs }) => outputs[output].bound / outputs[output].error),
  );
  return {
    Unknowns: system.unknowns,
    'Query with its estimate, ms': 1e3 * query,
    'Cold full solve, ms': 1e3 * cold,
    'Speed-up over that': cold / query,
    ...(warm && { 'Warm full solve, ms': 1e3 * warm, 'Speed-up over a warm one': warm / query }),
    'Least effectivity': Math.min(...effectivities.flat()),
    'Median effectivity of the state': median(points.map(({ state }) => state.bound / state.error)),
    'Largest median effectivity': Math.max(...effectivities.map(median)),
  };
}

const [stage, name, path, count = '100'] = process.argv.slice(2);
console.log(
  JSON.stringify(await (stage === 'train' ? train(name, path) : use(name, path, +count))),
);
