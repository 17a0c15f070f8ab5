// Functions of both the parameters and position. Their variables are the parameters, and then a position's.
import { FieldError, InputError } from '@ritz/errors';
import { add, constant, divide, substitute, times, ZERO, type Expression } from '@ritz/expression';
import type { Algebra } from './algebra.ts';
import type { Polynomial } from './polynomial.ts';

const NOT_AFFINE = 'cannot be made affine';

/** A polynomial without the state, as one such function. */
export function jointExpression(algebra: Algebra, p: Polynomial): Expression {
  const factorOf = (atom: number): Expression => {
    const { kind, expression } = algebra.meaning(atom);
    if (kind !== 'position') return expression;
    return substitute(expression, (own) => ({
      ...own,
      index: algebra.parameters.length + own.index,
    }));
  };
  return Array.from(p.values(), ({ factor, atoms }) =>
    atoms.reduce(
      (result, atom) => (atom > 0 ? times : divide)(result, factorOf(atom)),
      constant(factor),
    ),
  ).reduce(add, ZERO);
}

export function notAffine(text: string): InputError {
  return new InputError(
    `${text} ${NOT_AFFINE}: it is no polynomial, and depends on both position and the ` +
      'parameters, if only through a coordinate that moves with them; write a sum of products of ' +
      'a function of the parameters and a function of position, and where the shape moves use ' +
      "the mesh's own coordinates x_ref, y_ref and z_ref",
  );
}

export function isNotAffine(error: unknown): error is FieldError {
  return error instanceof FieldError && error.fault.includes(NOT_AFFINE);
}
