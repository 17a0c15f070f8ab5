// Rozza and Veroy's experiments, each with one basis for the whole box: what the supremizers do to the
// reduced inf-sup constant and condition number, and the errors of their second and third tests.
import { evaluate } from '@ritz/expression';
import { addScaled, dot, multiply, seededRandom, unpackColumns } from '@ritz/linalg';
import { parseAllStored, type ReducedModel } from '@ritz/online';
import { answersOf } from '@ritz/operations';
import { buildSystem, type AffineSystem, type TrainingSettings } from '@ritz/problem';
import { FullProblem, train } from '@ritz/training';
import { Matrix, QrDecomposition, SingularValueDecomposition } from 'ml-matrix';
import { exampleSource } from './example-systems.ts';
import { printTable, type Figures } from './figures.ts';

/** About the paper's 1,278 elements. */
const MESH = { size: 0.4, grading: 2 };
/** Where the paper gives its inf-sup constants. */
const TAU = 0.76;
const SIZES = { stability: [1, 2, 5, 10, 15], errors: [5, 10, 20, 30] };
const POINTS = 50;

async function inOneCell(name: string, training: Partial<TrainingSettings>): Promise<AffineSystem> {
  const { document, files } = await exampleSource(name);
  const own = { tolerance: 1e-12, samples: 100, maxCells: 1, ...training };
  return buildSystem({ document: { ...document, mesh: MESH, training: own }, files });
}

const singularValues = (matrix: Matrix): number[] =>
  new SingularValueDecomposition(matrix, { autoTranspose: true }).diagonal;

/** The reduced matrix after some steps, in a basis of its trial space that is orthonormal in X. */
function reducedMatrix({ state, operator, parameters }: ReducedModel, steps: number): Matrix {
  const theta = parseAllStored(operator.coefficients, parameters).map((own) =>
    evaluate(own, [TAU]),
  );
  const size = state.steps[steps - 1];
  const sums = (columns: Float64Array[], weights: number[], count: number): Matrix =>
    new Matrix(
      Array.from({ length: count }, (_, j) =>
        Array.from({ length: size }, (_, i) =>
          weights.reduce((sum, by, q) => sum + by * (columns[j * weights.length + q][i] ?? 0), 0),
        ),
      ),
    );
  const whole = sums(unpackColumns(state.operator.projection), theta, size);
  if (state.trial === undefined) return whole;
  const { columns, steps: counts } = state.trial;
  const trial = sums(unpackColumns(columns), [1, ...theta], counts[steps - 1]).transpose();
  const space = new QrDecomposition(trial).orthogonalMatrix;
  return space.transpose().mmul(whole).mmul(space);
}

function stabilityOf(matrix: Matrix): Figures {
  const all = singularValues(matrix);
  // Taylor-Hood elements have no pressure block.
  const isPressure = (i: number): boolean => Math.abs(matrix.get(i, i)) < 1e-12 * all[0];
  const [pressure, velocity] = [true, false].map((wanted) =>
    [...all.keys()].filter((i) => isPressure(i) === wanted),
  );
  return {
    Unknowns: all.length,
    'Inf-sup constant': singularValues(matrix.selection(pressure, velocity)).at(-1)!.toPrecision(3),
    'Condition number': (all[0] / all.at(-1)!).toPrecision(3),
  };
}

/** The largest and the mean relative errors at random points. */
function errorsOf(system: AffineSystem): Figures[] {
  const { model, field } = train(system);
  const [answers, full, random] = [answersOf('', model), new FullProblem(system), seededRandom(1)];
  const truths = Array.from({ length: POINTS }, () => {
    const point = system.parameters.map(({ min, max }) => min + random() * (max - min));
    const parameters = Object.fromEntries(system.parameters.map(({ name }, i) => [name, point[i]]));
    return { parameters, ...full.solve(point) };
  });
  const split = system.pressure![0];
  const length = (x: Float64Array, ...zero: number[]): number => {
    const part = x.slice().fill(0, ...zero);
    return Math.sqrt(dot(part, multiply(system.innerProduct!, part)));
  };
  return SIZES.errors.map((size) => {
    const errors = truths.map(({ parameters, state, outputs }) => {
      const { fields } = answers.field(
        { parameters, size, fields: ['state'], mesh: 'none' },
        field,
      );
      const e = addScaled(state.slice(), -1, fields.state.values);
      const { value } = answers.solve({ parameters, size }).outputs.power;
      return [
        length(e, split) / length(state, split),
        length(e, 0, split) / length(state, 0, split),
        Math.abs(value / outputs.power - 1),
      ];
    });
    const figures = ['Velocity', 'Pressure', 'Power'].map((name, k): [string, string] => {
      const own = errors.map((all) => all[k]);
      const both = [Math.max(...own), own.reduce((sum, error) => sum + error) / POINTS];
      return [name, both.map((error) => error.toExponential(1)).join(', ')];
    });
    return { Example: system.name, N: size, ...Object.fromEntries(figures) };
  });
}

export async function benchmarkSupremizers(): Promise<void> {
  const stability: Figures[] = [];
  for (const supremizers of ['snapshot', 'each-term', 'query', 'none'] as const) {
    const system = await inOneCell('bypass-1', { supremizers, maxSize: SIZES.stability.at(-1) });
    const model = train(system).model as ReducedModel;
    for (const N of SIZES.stability.filter((steps) => steps <= model.state.steps.length))
      stability.push({ Supremizers: supremizers, N, ...stabilityOf(reducedMatrix(model, N)) });
  }
  printTable(`The reduced system of bypass-1 at tau = ${TAU}`, stability);

  const errors: Figures[] = [];
  for (const name of ['bypass-2', 'bypass-3']) {
    const training = { greedy: 'projection-error', maxSize: SIZES.errors.at(-1) } as const;
    errors.push(...errorsOf(await inOneCell(name, training)));
  }
  printTable(`Relative errors of one basis at ${POINTS} points: largest, mean`, errors);
}
