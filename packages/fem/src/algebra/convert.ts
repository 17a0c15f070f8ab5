import { InputError, quote } from '@ritz/errors';
import {
  constant,
  describePoint,
  divide,
  evaluate,
  findUndefinedPoint,
  format,
  ONE,
  substitute,
  variablesOf,
  type Expression,
} from '@ritz/expression';
import type { Algebra } from './algebra.ts';
import { multiply, plus, round, widen, type Expansion } from './expansion.ts';
import { jointExpression, notAffine } from './joint.ts';
import { constantOf, monomial, product, type Polynomial } from './polynomial.ts';
import { separate } from './separate.ts';

/** Quadrature treats a function that is no polynomial as one of this degree. */
export const SMOOTH_DEGREE = 4;
const HIGHEST_POWER = 16;

/** Makes an atom of a node that depends on both position and the parameters, or of a `whole` part of it. */
type Join = (
  node: Expression,
  operands: readonly Polynomial[],
  degree: number,
  whole?: Expression,
) => Polynomial;

interface Context {
  readonly algebra: Algebra;
  readonly join: Join;
}

/**
 * An expression as a polynomial. `symbol` gives each variable that is no parameter. A part that is
 * not polynomial becomes an atom, so it may depend on the parameters or on position, but not on both,
 * unless it `mayJoin` them.
 */
export function toPolynomial(
  algebra: Algebra,
  expression: Expression,
  symbol?: (name: string) => Polynomial,
  mayJoin = false,
): Polynomial {
  const join: Join = (node, operands, degree, whole = node) => {
    if (!mayJoin || operands.some((p) => algebra.kindsOf(p).has('state')))
      throw refusal(algebra, node, operands);
    const expression = substitute(whole, ({ index, name }) =>
      index < algebra.parameters.length ? undefined : jointExpression(algebra, symbol!(name)),
    );
    return algebra.atom({ kind: 'both', expression, degree });
  };
  const context = { algebra, join };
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
      return widen(opaque(context, node, operands, (argument) => ({ ...node, argument })));
    }
    const [a, b] = [visit(node.left), visit(node.right)];
    if (node.operator === '+') return plus(a, b);
    if (node.operator === '-') return plus(a, b, -1n);
    if (node.operator === '*') return multiply(a, b);
    if (node.operator === '/') return multiply(a, widen(inverse(context, node, round(b))));
    if (node.operator === '^') return raise(context, node, a, round(b));
    const operands = [round(a), round(b)];
    return widen(opaque(context, node, operands, (left, right) => ({ ...node, left, right })));
  };
  return round(visit(expression));
}

function raise(
  context: Context,
  node: Expression & { kind: 'binary' },
  exact: Expansion,
  exponent: Polynomial,
): Expansion {
  const { algebra } = context;
  const [base, n] = [round(exact), constantOf(exponent) ?? NaN];
  const build = (left: Expression, right: Expression): Expression => ({ ...node, left, right });
  const whole = (degree?: number): Expansion =>
    widen(opaque(context, node, [base, exponent], build, degree));
  if (!Number.isInteger(n) || n < -HIGHEST_POWER) return whole();
  const factor = n < 0 ? widen(inverse(context, node, base)) : exact;
  const kinds = algebra.kindsOf(base);
  // Multiplied out, a high power of a sum would cancel wherever it was evaluated.
  const cancels = n > 2 && base.size > 1 && kinds.size === 1 && !kinds.has('state');
  if (cancels || n > HIGHEST_POWER) return whole(n * algebra.degreeOf(base));
  return new Array<Expansion>(Math.abs(n)).fill(factor).reduce(multiply, widen(monomial(1)));
}

function inverse(
  context: Context,
  node: Expression & { kind: 'binary' },
  p: Polynomial,
): Polynomial {
  const { algebra, join } = context;
  if (p.size === 0) throw new InputError(`${quote(format(node))} divides by zero`);
  const parts = algebra.kindsOf(p).has('state') ? [] : separate(algebra, p);
  if (parts.length !== 1 || algebra.kindsOf(p).has('both'))
    return join(
      node,
      [p],
      SMOOTH_DEGREE,
      divide(ONE, node.operator === '/' ? node.right : node.left),
    );
  const [{ coefficient, weight }] = parts;
  checkDefined(algebra, node, divide(ONE, algebra.toExpression(coefficient)));
  return product(
    algebra.reciprocal(coefficient),
    opaque(context, node, [weight], (denominator) => divide(ONE, denominator)),
  );
}

function opaque(
  { algebra, join }: Context,
  node: Expression,
  operands: readonly Polynomial[],
  build: (...operands: Expression[]) => Expression,
  degree = SMOOTH_DEGREE,
): Polynomial {
  const kinds = [...new Set(operands.flatMap((p) => [...algebra.kindsOf(p)]))];
  if (kinds.length > 1 || kinds[0] === 'state' || kinds[0] === 'both')
    return join(node, operands, degree);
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

function refusal(algebra: Algebra, node: Expression, operands: readonly Polynomial[]): InputError {
  const text = quote(format(node));
  if (operands.some((p) => algebra.kindsOf(p).has('state'))) {
    return new InputError(
      `${text} is not a polynomial in the solution; an output can be at most quadratic in it`,
    );
  }
  return notAffine(text);
}
