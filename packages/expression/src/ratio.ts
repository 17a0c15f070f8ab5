import { divide, ONE, times } from './build.ts';
import { constant, type Expression } from './expression.ts';
import { format } from './format.ts';

/** The most powers of two by which the constants may move whatever takes the scale. */
const MOST_BITS = 300;

/** A quotient as a number times an expression. Equal quotients of products get equal expressions. */
export interface Ratio {
  readonly scale: number;
  readonly shape: Expression;
}

/**
 * `top / bottom` with their common factors cancelled, as far as their written form shows them.
 * Extreme constants stay in the expression, whose evaluation allows for underflow.
 */
export function ratio(top: Expression, bottom: Expression): Ratio {
  let scale = 1;
  let bits = 0;
  const factors = new Map<string, { factor: Expression; exponent: number }>();
  const collect = (node: Expression, exponent: 1 | -1): void => {
    if (node.kind === 'constant') {
      scale = exponent > 0 ? scale * node.value : scale / node.value;
      if (node.value !== 0) bits += Math.abs(Math.log2(Math.abs(node.value)));
    } else if (node.kind === 'negate') {
      scale = -scale;
      collect(node.argument, exponent);
    } else if (node.kind === 'binary' && (node.operator === '*' || node.operator === '/')) {
      collect(node.left, exponent);
      collect(node.right, (node.operator === '*') === exponent > 0 ? 1 : -1);
    } else {
      const text = format(node);
      factors.set(text, { factor: node, exponent: (factors.get(text)?.exponent ?? 0) + exponent });
    }
  };
  collect(top, 1);
  collect(bottom, -1);
  if (bits > MOST_BITS) return { scale: 1, shape: divide(top, bottom) };
  let shape = ONE;
  for (const [, { factor, exponent }] of [...factors].sort(([a], [b]) => (a < b ? -1 : 1))) {
    for (let k = 0; k < Math.abs(exponent); k++)
      shape = (exponent > 0 ? times : divide)(shape, factor);
  }
  return { scale, shape };
}

export function scaled(scale: number, expression: Expression): Expression {
  return times(constant(scale), expression);
}
