import { InputError } from '@ritz/errors';
import { describePoint, evaluate, UNDERFLOW } from '@ritz/expression';
import { diagonal, largestMagnitude } from '@ritz/linalg';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import type { Factorizer } from './factorizer.ts';

/** An operator that is singular or indefinite. */
export class NotCoercive extends InputError {}

/** Why an operator could not be shown to be coercive at a point. */
export function notCoercive(
  { parameters, operator, symmetric, innerProduct, stiffness }: PreparedSystem,
  factorizer: Factorizer,
  point: readonly number[],
): InputError {
  const where = parameters.length > 0 ? ` at ${describePoint(parameters, point)}` : '';
  const isDefinite = (sign: number): boolean =>
    factorizer.definite(
      operator.map(({ coefficient, symmetricPart }) => [
        sign * evaluate(coefficient, point),
        symmetricPart,
      ]),
    ) !== undefined;
  if (isDefinite(-1)) {
    return new InputError(
      `the operator is negative definite${where}, so it is not coercive. If that is its sign convention, ` +
        'change the sign of every operator and load coefficient; if not, narrow the parameter ranges',
    );
  }
  if (stiffness) {
    return new NotCoercive(
      `the structure cannot be shown to be held${where}: it is a mechanism there, or so slender or ` +
        'so softly supported that double precision cannot tell. Use fewer cells through a thin ' +
        "part, give it a support or stiffer springs, or narrow the parameters' ranges",
    );
  }
  const least = (UNDERFLOW / Number.EPSILON) * Math.max(1, largestMagnitude(innerProduct.values));
  const faint = operator.find(
    ({ coefficient, matrix }) =>
      largestMagnitude(matrix.values) < least &&
      Math.abs(evaluate(coefficient, point)) > 1 / Number.EPSILON,
  );
  if (faint !== undefined) {
    return new InputError(
      `the operator cannot be shown to be coercive${where}: a term's entries are at most ${largestMagnitude(faint.matrix.values).toPrecision(2)}, ` +
        'which is too near to underflow. Move the scale from its coefficient into its matrix',
    );
  }
  const diagonals = operator.map(({ matrix }) => diagonal(matrix));
  const bare = diagonals[0].findIndex((_, i) => diagonals.every((own) => own[i] === 0));
  const hint =
    bare < 0 ? '' : '. Its diagonal has zeros: if it is a saddle point, name its "blocks"';
  const cause = isDefinite(1)
    ? 'it is singular, or so nearly singular that double precision cannot tell'
    : `${symmetric ? 'it' : 'its symmetric part'} is not positive definite there`;
  return new NotCoercive(
    `the operator is not coercive${where}: ${cause}. Check that a boundary condition fixes the solution, or narrow the parameter ranges${hint}`,
  );
}
