// Round an axis ux is the radius times its unknown, so a given ux has to be divided by the radius.
import { FieldError } from '@ritz/errors';
import { divide, isConstant, negate, ONE, power, subtract, times } from '@ritz/expression';
import type { Expression } from '@ritz/expression';
import type { Datum } from '../../forms/datum.ts';
import { prescribe } from '../../forms/prescribe.ts';
import type { Structure } from './structure.ts';

const NO_QUOTIENT =
  'in a round body, on a boundary that reaches the axis or whose radii move by different factors, ' +
  'the part along x must be 0 or have x as a factor, as 0.01 * x does';

/** A value on some sides, over the radius. */
export function overRadius(structure: Structure, sides: readonly number[], value: Datum): Datum {
  const { domain } = structure;
  const cancelled = withoutRadius(value.expression);
  if (cancelled) return { ...value, expression: cancelled };
  const quotient = { ...value, expression: divide(value.expression, structure.radius()) };
  try {
    prescribe(domain, [{ sides, component: 0, value: quotient }]);
    return quotient;
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    // A fault of the value itself is told in its own words.
    prescribe(domain, [{ sides, component: 0, value }]);
    throw new FieldError('', value.path, NO_QUOTIENT);
  }
}

/** Undefined unless x is plainly a factor. */
function withoutRadius(node: Expression): Expression | undefined {
  if (node.kind === 'constant') return isConstant(node, 0) ? node : undefined;
  if (node.kind === 'variable') return node.name === 'x' ? ONE : undefined;
  if (node.kind === 'call') return undefined;
  if (node.kind === 'negate') {
    const argument = withoutRadius(node.argument);
    return argument && negate(argument);
  }
  const [left, right] = [node.left, node.right].map(withoutRadius);
  switch (node.operator) {
    case '+':
    case '-':
      return left && right && { ...node, left, right };
    case '*':
      return left ? times(left, node.right) : right && times(node.left, right);
    case '/':
      return left && divide(left, node.right);
    case '^':
      if (node.right.kind !== 'constant' || node.right.value < 1) return undefined;
      return left && times(left, power(node.left, subtract(node.right, ONE)));
    default:
      return undefined;
  }
}
