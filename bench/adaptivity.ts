import { readFileSync } from 'node:fs';
import { buildSystem, type AffineSystem } from '@ritz/problem';
import { FullProblem } from '@ritz/training';
import { adapt } from '../packages/training/src/mesh/adapt.ts';
import { halved } from '../packages/training/src/mesh/comparison.ts';
import { exampleSource } from './example-systems.ts';
import { printTable, timed, type Figures } from './figures.ts';

/** Each first mesh, and how many times its edges are halved. */
const STARTS = [
  { start: 'even', mesh: { size: 1, grading: 1 }, halvings: 4 },
  { start: "the example's", mesh: undefined, halvings: 2 },
];

/** Prints the unknowns that `added-mass` needs for one error, with uniform and with adaptive refinement. */
export async function benchmarkAdaptivity(): Promise<void> {
  const { document, files } = await exampleSource('added-mass');
  const path = new URL('../test/fixtures/example-references.json', import.meta.url);
  type References = Record<string, { rows: Record<string, number>[] }>;
  const { rows } = (JSON.parse(readFileSync(path, 'utf8')) as References)['added-mass'];
  const errorOf = (system: AffineSystem): number => {
    const problem = new FullProblem(system);
    const errors = rows.map((row) => {
      const { outputs } = problem.solve(system.parameters.map(({ name }) => row[name]));
      return Math.abs(outputs.added_mass / row.added_mass - 1);
    });
    return Math.max(...errors);
  };
  const figures = STARTS.map(({ start, mesh = document.mesh, halvings }): Figures => {
    const first = buildSystem({ document: { ...document, mesh }, files });
    let uniform = first;
    for (let k = 0; k < halvings; k++) uniform = halved(uniform);
    const error = errorOf(uniform);
    const { result, seconds } = timed(() => adapt(first, error).system);
    return {
      'first mesh': start,
      unknowns: first.unknowns,
      uniform: uniform.unknowns,
      'its error': error.toExponential(1),
      adaptive: result.unknowns,
      'and its error': errorOf(result).toExponential(1),
      share: result.unknowns / uniform.unknowns,
      target: '1/3',
      seconds,
    };
  });
  printTable('Adaptive beside uniform refinement, on added-mass', figures);
}
