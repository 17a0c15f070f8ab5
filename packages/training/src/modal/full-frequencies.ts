import { dot, multiply, scatter, SolveError } from '@ritz/linalg';
import { frequencyOf, modeCount } from '@ritz/online';
import type { Vibration } from '@ritz/problem';
import { Factorizer, type WeightedMatrices } from '../full/factorizer.ts';
import { coefficientsAt, solvingAt } from '../full/operator.ts';
import type { PreparedMatrix, PreparedSystem } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';
import { largestEigenpairs } from './eigenpairs.ts';

/** An eigenvalue's error is about the square of this. */
const RESIDUAL = 1e-8;

/** By the names of the outputs. A mode has every unknown, and unit energy. */
export interface Frequencies {
  readonly outputs: Record<string, number>;
  readonly modes: Record<string, Float64Array>;
}

/** The frequencies of the full problem. Points that differ only in their loads share them. */
export function fullFrequencies(
  vibration: Vibration,
  { parameters, operator, mass = [], kept, unknowns }: PreparedSystem,
): (point: Point) => Frequencies {
  const factorizer = new Factorizer([...operator, ...mass].map(({ magnitude }) => magnitude));
  const solve = (point: Point): Frequencies => {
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
    const found = vectors.map((x) => {
      factor.solveUpper(x);
      return { x, value: frequencyOf(dot(x, multiply(m, x)) / dot(x, multiply(a, x))) };
    });
    found.sort((p, q) => p.value - q.value);
    const named = <T>(part: (own: (typeof found)[number]) => T): Record<string, T> =>
      Object.fromEntries(
        vibration.frequencies.map(({ name, mode }) => [name, part(found[mode - 1])]),
      );
    return {
      outputs: named(({ value }) => value),
      modes: named(({ x }) => scatter(new Float64Array(unknowns), kept, x)),
    };
  };
  let last: { key: string; found: Frequencies } | undefined;
  return (point) => {
    const key = coefficientsAt([...operator, ...mass], point).join();
    if (last?.key !== key) last = { key, found: solvingAt(parameters, point, () => solve(point)) };
    return last.found;
  };
}
