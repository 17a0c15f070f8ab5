import { add, call, divide, negate, ONE, power, subtract, times, ZERO } from './build.ts';
import { constant, type Expression } from './expression.ts';
import type { FunctionName } from './functions.ts';

const square = (x: Expression): Expression => power(x, constant(2));
const step = (x: Expression): Expression => call('step', x);
const arcSlope = (x: Expression): Expression => divide(ONE, call('sqrt', subtract(ONE, square(x))));

/** f′(x), given x and y = f(x). */
const SLOPES: Record<FunctionName, (x: Expression, y: Expression) => Expression> = {
  sin: (x) => call('cos', x),
  cos: (x) => negate(call('sin', x)),
  tan: (_, y) => add(ONE, square(y)),
  asin: arcSlope,
  acos: (x) => negate(arcSlope(x)),
  atan: (x) => divide(ONE, add(ONE, square(x))),
  sinh: (x) => call('cosh', x),
  cosh: (x) => call('sinh', x),
  tanh: (_, y) => subtract(ONE, square(y)),
  exp: (_, y) => y,
  log: (x) => divide(ONE, x),
  sqrt: (_, y) => divide(constant(0.5), y),
  abs: (x) => subtract(step(x), step(negate(x))),
  step: (x) => call('impulse', x),
  impulse: (_, y) => y,
};

/** The exact derivative with respect to one variable. It shares branches with the expression. */
export function differentiate(expression: Expression, variable: number): Expression {
  return differentiateAlong(expression, (index) => (index === variable ? ONE : ZERO));
}

/** The total derivative along a path on which each variable changes at its `rate`. */
export function differentiateAlong(
  expression: Expression,
  rate: (variable: number) => Expression,
): Expression {
  const known = new Map<Expression, Expression>();
  const d = (node: Expression): Expression => {
    const derivative =
      known.get(node) ?? (node.kind === 'variable' ? rate(node.index) : rule(node, d));
    known.set(node, derivative);
    return derivative;
  };
  return d(expression);
}

function rule(
  node: Exclude<Expression, { kind: 'variable' }>,
  d: (node: Expression) => Expression,
): Expression {
  if (node.kind === 'constant') return ZERO;
  if (node.kind === 'negate') return negate(d(node.argument));
  if (node.kind === 'call') return times(SLOPES[node.name](node.argument, node), d(node.argument));
  const { left, right } = node;
  switch (node.operator) {
    case '+':
      return add(d(left), d(right));
    case '-':
      return subtract(d(left), d(right));
    case '*':
      return add(times(d(left), right), times(left, d(right)));
    case '/':
      return divide(subtract(d(left), times(node, d(right))), right);
    case '^':
      return add(
        times(times(right, power(left, subtract(right, ONE))), d(left)),
        times(times(node, call('log', left)), d(right)),
      );
    case 'min':
    case 'max': {
      const lead = node.operator === 'max' ? subtract(left, right) : subtract(right, left);
      return add(times(step(lead), d(left)), times(step(negate(lead)), d(right)));
    }
  }
}
