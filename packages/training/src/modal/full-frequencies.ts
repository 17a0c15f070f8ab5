import { dot, multiply, SolveError } from '@ritz/linalg';
import { frequencyOf, modeCount } from '@ritz/online';
import type { Vibration } from '@ritz/problem';
import { Factorizer, type WeightedMatrices } from '../full/factorizer.ts';
import { coefficientsAt, solvingAt } from '../full/operator.ts';
import type { PreparedMatrix, PreparedSystem } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';
import { largestEigenpairs } from './eigenpairs.ts';

/** An eigenvalue's error is about the square of this. */
const RESIDUAL = 1e-8;

/** The frequencies of the full problem, by the names of their outputs. */
export function fullFrequencies(
  vibration: Vibration,
  { parameters, operator, mass = [], kept }: PreparedSystem,
): (point: Point) => Record<string, number> {
  const factorizer = new Factorizer([...operator, ...mass].map(({ magnitude }) => magnitude));
  const solve = (point: Point): Record<string, number> => {
    const at = (terms: readonly PreparedMatrix[]): WeightedMatrices =>
      Array.from(coefficientsAt(terms, point), (theta, q) => [theta, terms[q].matrix]);
    const factor = factorizer.definite(at(operator));
    if (factor === undefined) throw new SolveError('the operator is not positive definite');
    const [a, m] = [operator, mass].map((terms) => factorizer.shared.combine(at(terms)));
    const image = new Float64Array(kept.length);
    const apply = (x: Float64Array): void => {
      factor.solveUpper(x);
      x.set(multiply(m, x, image));
      factor.solveLower(x);
    };
    const { vectors } = largestEigenpairs(kept.length, apply, modeCount(vibration), RESIDUAL);
    // A quotient of the matrices themselves is free of the factor's round-off.
    const values = vectors.map((x) => {
      factor.solveUpper(x);
      return frequencyOf(dot(x, multiply(m, x)) / dot(x, multiply(a, x)));
    });
    values.sort((x, y) => x - y);
    return Object.fromEntries(
      vibration.frequencies.map(({ name, mode }) => [name, values[mode - 1]]),
    );
  };
  return (point) => solvingAt(parameters, point, () => solve(point));
}
