import { divide, ratio, type Expression, type Ratio } from '@ritz/expression';

/** Added to the magnitude of a product, so that the allowance for rounding covers underflow too. */
export const UNDERFLOW = 2 ** -1000;
/** The most powers of two by which a coefficient's constants may move a term's entries. */
const MOST_BITS = 300;

/** As `ratio`, but extreme constants stay in the expression, whose evaluation allows for underflow. */
export function moderateRatio(top: Expression, bottom: Expression): Ratio {
  return bitsOfConstants(top) + bitsOfConstants(bottom) <= MOST_BITS
    ? ratio(top, bottom)
    : { scale: 1, shape: divide(top, bottom) };
}

/** Those of a product's constant factors, whichever way each goes. */
function bitsOfConstants(node: Expression): number {
  if (node.kind === 'constant')
    return node.value === 0 ? 0 : Math.abs(Math.log2(Math.abs(node.value)));
  if (node.kind === 'negate') return bitsOfConstants(node.argument);
  if (node.kind === 'binary' && (node.operator === '*' || node.operator === '/'))
    return bitsOfConstants(node.left) + bitsOfConstants(node.right);
  return 0;
}
