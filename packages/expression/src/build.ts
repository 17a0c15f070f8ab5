// Constructors that drop zeros and ones. They fold constants only where that is exact, so that
// a built expression means what its formula says.
import {
  applyOperator,
  constant,
  isConstant,
  type Choice,
  type Expression,
  type Operator,
} from './expression.ts';
import type { FunctionName } from './functions.ts';

export const ZERO = constant(0);
export const ONE = constant(1);

export function negate(argument: Expression): Expression {
  if (argument.kind === 'constant') return constant(0 - argument.value);
  return argument.kind === 'negate' ? argument.argument : { kind: 'negate', argument };
}

export function add(left: Expression, right: Expression): Expression {
  if (isConstant(left, 0)) return right;
  return isConstant(right, 0) ? left : foldShort('+', left, right);
}

export function subtract(left: Expression, right: Expression): Expression {
  if (isConstant(left, 0)) return negate(right);
  return isConstant(right, 0) ? left : foldShort('-', left, right);
}

export function times(left: Expression, right: Expression): Expression {
  if (isConstant(left, 0) || isConstant(right, 0)) return ZERO;
  if (isConstant(left, 1)) return right;
  return isConstant(right, 1) ? left : foldShort('*', left, right);
}

export function divide(left: Expression, right: Expression): Expression {
  if (isConstant(left, 0) || isConstant(right, 1)) return left;
  return { kind: 'binary', operator: '/', left, right };
}

export function power(left: Expression, right: Expression): Expression {
  if (isConstant(right, 0)) return ONE;
  return isConstant(right, 1) ? left : { kind: 'binary', operator: '^', left, right };
}

export function call(name: FunctionName, argument: Expression): Expression {
  return { kind: 'call', name, argument };
}

export function choose(operator: Choice, left: Expression, right: Expression): Expression {
  return { kind: 'binary', operator, left, right };
}

/** Sums and products of numbers with at most 26 bits around the point have no rounding. */
function foldShort(operator: Operator, left: Expression, right: Expression): Expression {
  const isShort = (value: number): boolean =>
    Math.abs(value) < 2 ** 16 && Number.isInteger(value * 2 ** 10);
  if (
    left.kind === 'constant' &&
    right.kind === 'constant' &&
    isShort(left.value) &&
    isShort(right.value)
  ) {
    return constant(applyOperator(operator, left.value, right.value));
  }
  return { kind: 'binary', operator, left, right };
}
