// One measurement of one saddle point, printed as JSON. bench/stokes.ts starts it. Times are the
// processor's, on one thread.
import { addScaled, dot, multiply } from '@ritz/linalg';
import { encodeModelFile } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import { answersOf } from '@ritz/operations';
import { buildSystem, type AffineSystem } from '@ritz/problem';
import type { ProblemDocument } from '@ritz/problem/document';
import type { Answers } from '@ritz/studies';
import { FullProblem, train, verify } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { counted, median, peakMegabytes, type Figures } from './figures.ts';

interface Case {
  readonly example: string;
  /** The number of fresh points at which errors are measured. */
  readonly points: number;
  readonly mesh?: ProblemDocument['mesh'];
}

/** The large ones have the sizes of Negri, Manzoni and Rozza's. */
const CASES: Readonly<Record<string, Case>> = {
  'bypass-1': { example: 'bypass-1', points: 100 },
  'bypass-2': { example: 'bypass-2', points: 100 },
  'bypass-3': { example: 'bypass-3', points: 100 },
  'vorticity-2d': { example: 'vorticity-2d', points: 100 },
  'dissipation-3d': { example: 'dissipation-3d', points: 10 },
  'large-2d': { example: 'vorticity-2d', points: 3, mesh: { size: 0.024, curveAngle: 5 } },
  'large-3d': { example: 'dissipation-3d', points: 2, mesh: { size: 0.034 } },
};
const SOLVES = 100;
/** The size at which Rozza and Veroy give the velocity's error. */
const PAPER_SIZE = 15;

async function measure({ example, points, mesh }: Case): Promise<Figures> {
  const { document, files } = await exampleSource(example);
  const { result, seconds } = counted(() => {
    const meshed = { ...document, mesh: { ...document.mesh, ...mesh } };
    const system = buildSystem({ document: meshed, files });
    return { system, trained: train(system, undefined, { threads: 1 }) };
  });
  const [{ system, trained }, memory] = [result, peakMegabytes()];
  const { model } = trained;

  const report = verify({ system, id: example, ...trained }, { count: points });
  const answers = answersOf(example, model);
  const solveAll = (): number => {
    const all = counted(() => {
      for (let k = 0; k < SOLVES; k++)
        answers.errorBound({ parameters: report.points[k % points].parameters });
    });
    return (1000 * all.seconds) / SOLVES;
  };
  const states = report.points.map(({ state }) => state);
  const visited = report.points.map(({ parameters }) => parameters);
  const source = { document, files };
  const { bytes } = encodeModelFile({ ...trained, source, producer: 'benchmark' });
  const { summary } = await openModelFile(bytes, example);
  const effectivities = states.map(({ bound, error }) => bound / error);
  return {
    Unknowns: model.unknowns,
    Guarantee: model.guarantee,
    Cells: summary.cells ?? 1,
    N: summary.size,
    'File, MB': bytes.length / 1e6,
    'Training, s': seconds,
    'Peak memory, MB': memory,
    'Solve with bound, ms': Math.min(solveAll(), solveAll()).toFixed(2),
    'Relative bound': model.training.history.at(-1)!.bound.toExponential(1),
    'Largest relative error': Math.max(...states.map((s) => s.error / s.norm)).toExponential(1),
    'Least effectivity': Math.min(...effectivities).toFixed(1),
    'Median effectivity': median(effectivities).toFixed(1),
    'Points within': `${report.points.filter((point) => point.withinBounds).length} of ${points}`,
    ...(!system.control && {
      [`Velocity error at N = ${PAPER_SIZE}`]: velocityError(
        system,
        answers,
        trained.field,
        visited,
      ).toExponential(1),
    }),
  };
}

/** The largest, relative, in the norm of the gradient. */
function velocityError(
  system: AffineSystem,
  answers: Answers,
  field: Parameters<Answers['field']>[1],
  points: readonly Record<string, number>[],
): number {
  const full = new FullProblem(system);
  const length = (x: Float64Array): number => {
    const velocity = x.slice().fill(0, system.pressure![0]);
    return Math.sqrt(dot(velocity, multiply(system.innerProduct!, velocity)));
  };
  const errors = points.map((parameters) => {
    const { state } = full.solve(system.parameters.map(({ name }) => parameters[name]));
    const size = Math.min(PAPER_SIZE, answers.surrogate.size);
    const { fields } = answers.field({ parameters, size, fields: ['state'], mesh: 'none' }, field);
    return length(addScaled(state.slice(), -1, fields.state.values)) / length(state);
  });
  return Math.max(...errors);
}

console.log(JSON.stringify(await measure(CASES[process.argv[2]])));
