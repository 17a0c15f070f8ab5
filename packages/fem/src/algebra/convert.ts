import { InputError, quote } from '@ritz/errors';
import {
  constant,
  describePoint,
  divide,
  evaluate,
  findUndefinedPoint,
  format,
  ONE,
  variablesOf,
  type Expression,
} from '@ritz/expression';
import type { Algebra } from './algebra.ts';
import { multiply, plus, round, widen, type Expansion } from './expansion.ts';
import { constantOf, monomial, product, type Polynomial } from './polynomial.ts';
import { separate } from './separate.ts';

/** Quadrature treats a function that is no polynomial as one of this degree. */
const SMOOTH_DEGREE = 4;
const HIGHEST_POWER = 16;

/**
 * An expression as a polynomial. `symbol` gives each variable that is no parameter. A part that is
 * not polynomial becomes an atom, so it may depend on the parameters or on position, but not on both.
 */
export function toPolynomial(
  algebra: Algebra,
  expression: Expression,
  symbol?: (name: string) => Polynomial,
): Polynomial {
  const known = new Map<Expression, Expansion>();
  const visit = (node: Expression): Expansion => {
    const p = known.get(node) ?? convert(node);
    known.set(node, p);
    return p;
  };
  const convert = (node: Expression): Expansion => {
    if (node.kind === 'constant') return widen(monomial(node.value));
    if (node.kind === 'variable') {
      const isParameter = !symbol || node.index < algebra.parameters.length;
      return widen(isParameter ? algebra.parameter(node) : symbol(node.name));
    }
    if (node.kind === 'negate') return multiply(widen(monomial(-1)), visit(node.argument));
    if (node.kind === 'call') {
      const operands = [round(visit(node.argument))];
      return widen(opaque(algebra, node, operands, (argument) => ({ ...node, argument })));
    }
    const [a, b] = [visit(node.left), visit(node.right)];
    if (node.operator === '+') return plus(a, b);
    if (node.operator === '-') return plus(a, b, -1n);
    if (node.operator === '*') return multiply(a, b);
    if (node.operator === '/') return multiply(a, widen(inverse(algebra, node, round(b))));
    if (node.operator === '^') return raise(algebra, node, a, round(b));
    const operands = [round(a), round(b)];
    return widen(opaque(algebra, node, operands, (left, right) => ({ ...node, left, right })));
  };
  return round(visit(expression));
}

function raise(
  algebra: Algebra,
  node: Expression & { kind: 'binary' },
  exact: Expansion,
  exponent: Polynomial,
): Expansion {
  const [base, n] = [round(exact), constantOf(exponent) ?? NaN];
  const build = (left: Expression, right: Expression): Expression => ({ ...node, left, right });
  const whole = (degree?: number): Expansion =>
    widen(opaque(algebra, node, [base, exponent], build, degree));
  if (!Number.isInteger(n) || Math.abs(n) > HIGHEST_POWER) return whole();
  const factor = n < 0 ? widen(inverse(algebra, node, base)) : exact;
  const kinds = algebra.kindsOf(base);
  // Multiplied out, a high power of a sum would cancel wherever it was evaluated.
  if (n > 2 && base.size > 1 && kinds.size === 1 && !kinds.has('state')) {
    return whole(n * algebra.degreeOf(base));
  }
  return new Array<Expansion>(Math.abs(n)).fill(factor).reduce(multiply, widen(monomial(1)));
}

function inverse(algebra: Algebra, node: Expression, p: Polynomial): Polynomial {
  if (p.size === 0) throw new InputError(`${quote(format(node))} divides by zero`);
  const parts = algebra.kindsOf(p).has('state') ? [] : separate(algebra, p);
  if (parts.length !== 1) throw notAffine(algebra, node, [p]);
  const [{ coefficient, weight }] = parts;
  checkDefined(algebra, node, divide(ONE, algebra.toExpression(coefficient)));
  return product(
    algebra.reciprocal(coefficient),
    opaque(algebra, node, [weight], (denominator) => divide(ONE, denominator)),
  );
}

function opaque(
  algebra: Algebra,
  node: Expression,
  operands: readonly Polynomial[],
  build: (...operands: Expression[]) => Expression,
  degree = SMOOTH_DEGREE,
): Polynomial {
  const kinds = [...new Set(operands.flatMap((p) => [...algebra.kindsOf(p)]))];
  if (kinds.length > 1 || kinds[0] === 'state') throw notAffine(algebra, node, operands);
  if (kinds.length === 0) {
    const value = evaluate(build(...operands.map((p) => constant(constantOf(p)!))), []);
    if (Number.isNaN(value)) throw new InputError(`${quote(format(node))} has no finite value`);
    return monomial(value);
  }
  const expression = build(...operands.map((p) => algebra.toExpression(p)));
  if (kinds[0] === 'position') return algebra.atom({ kind: 'position', expression, degree });
  // Multiplied out, the operand of a narrow peak would cancel. Linear ones are told apart better so.
  const isCurved = operands.some((p) => [...p.values()].some(({ atoms }) => atoms.length > 1));
  const isPlain = variablesOf(node).every((index) => index < algebra.parameters.length);
  const own = isCurved && isPlain ? node : expression;
  checkDefined(algebra, node, own);
  return algebra.atom({ kind: 'parameters', expression: own });
}

function checkDefined({ parameters }: Algebra, node: Expression, expression: Expression): void {
  const point = findUndefinedPoint(expression, parameters);
  if (point === undefined) return;
  throw new InputError(
    `${quote(format(node))} is undefined at ${describePoint(parameters, point)}; ` +
      "change it, or narrow the parameters' ranges",
  );
}

function notAffine(
  algebra: Algebra,
  node: Expression,
  operands: readonly Polynomial[],
): InputError {
  const text = quote(format(node));
  if (operands.some((p) => algebra.kindsOf(p).has('state'))) {
    return new InputError(
      `${text} is not a polynomial in the solution; an output can be at most quadratic in it`,
    );
  }
  return new InputError(
    `${text} cannot be made affine: it is no polynomial, and depends on both position and the ` +
      'parameters, if only through a coordinate that moves with them; write a sum of products of ' +
      'a function of the parameters and a function of position, and where the shape moves use ' +
      "the mesh's own coordinates x_ref, y_ref and z_ref",
  );
}
