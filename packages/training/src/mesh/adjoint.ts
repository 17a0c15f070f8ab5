import { evaluate } from '@ritz/expression';
import { addScaled, multiply, transpose } from '@ritz/linalg';
import type { AffineSystem } from '@ritz/problem';
import { extremeSlope } from '../extremes/full-value.ts';
import { assemble } from '../full/operator.ts';
import type { Point } from '../sampling.ts';
import type { Solver } from './comparison.ts';

/** How much an output changes for a load at each unknown. For one that is no form in the solution, that stands in. */
export function adjointOf(
  { control, unknowns, outputs }: AffineSystem,
  problem: Solver,
  name: string,
  point: Point,
  state: Float64Array,
): Float64Array {
  // An optimality system is its own adjoint, and the errors of both its halves count.
  if (control) return addScaled(state.slice(0, unknowns), 1, state.subarray(unknowns));
  const { linear, quadratic, target, extremum } = outputs.find((own) => own.name === name)!;
  if (extremum) return problem.solveAdjoint(point, extremeSlope(extremum, point, state));
  if (linear.length + quadratic.length === 0) return state;
  const u = target ? addScaled(state.slice(), -1, problem.solve(target).state) : state;
  const slope = assemble(linear, point, unknowns);
  for (const { coefficient, matrix } of quadratic) {
    for (const side of [matrix, transpose(matrix)])
      addScaled(slope, evaluate(coefficient, point), multiply(side, u));
  }
  return problem.solveAdjoint(point, slope);
}
