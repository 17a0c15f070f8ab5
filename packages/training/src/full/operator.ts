import { describePoint, evaluate, type Parameter } from '@ritz/expression';
import { addScaled, SolveError } from '@ritz/linalg';
import type { VectorTerm } from '@ritz/problem';
import type { PreparedMatrix } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';

/** The reduced solution in a basis of some size, and the share of its residual that may be left. */
export interface Start {
  readonly size: number;
  readonly vector: Float64Array;
  readonly share: number;
}

/** Solves with A(μ). It is valid until the next one is made. */
export interface FullSolver {
  /**
   * These check their residual, refine, and throw a SolveError if that does not help. Given a `start`,
   * they may stop short of the exact solution.
   */
  solve(b: Float64Array, start?: Start): Float64Array;
  solveTransposed(b: Float64Array, start?: Start): Float64Array;
}

export function coefficientsAt(terms: readonly PreparedMatrix[], point: Point): Float64Array {
  return Float64Array.from(terms, ({ coefficient }) => evaluate(coefficient, point));
}

/** Σ coefficient · vector at a point. */
export function assemble(
  terms: readonly Omit<VectorTerm, 'label'>[],
  point: Point,
  size: number,
): Float64Array {
  const sum = new Float64Array(size);
  for (const { coefficient, vector } of terms) addScaled(sum, evaluate(coefficient, point), vector);
  return sum;
}

/** Runs full solves, and names the point if one fails. */
export function solvingAt<T>(parameters: readonly Parameter[], point: Point, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    throw new SolveError(
      `the full solve at ${describePoint(parameters, point)} failed: ${error.message}`,
    );
  }
}
