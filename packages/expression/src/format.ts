import { isChoice, type Expression } from './expression.ts';

const BINDING = { '+': 1, '-': 1, '*': 2, '/': 2, sign: 3, '^': 4, atom: 5 };

/** Text that parses to the same operations in the same order. */
export function format(expression: Expression): string {
  switch (expression.kind) {
    case 'constant':
      return String(expression.value);
    case 'variable':
      return expression.name;
    case 'negate':
      return `-${operand(expression.argument, BINDING['^'])}`;
    case 'call':
      return `${expression.name}(${format(expression.argument)})`;
    case 'binary': {
      const { operator, left, right } = expression;
      if (isChoice(operator)) return `${operator}(${format(left)}, ${format(right)})`;
      if (operator === '^') return `${operand(left, BINDING.atom)}^${operand(right, BINDING.atom)}`;
      return `${operand(left, BINDING[operator])} ${operator} ${operand(right, BINDING[operator] + 1)}`;
    }
  }
}

function operand(expression: Expression, leastBinding: number): string {
  return binding(expression) < leastBinding ? `(${format(expression)})` : format(expression);
}

function binding(expression: Expression): number {
  if (expression.kind === 'binary')
    return isChoice(expression.operator) ? BINDING.atom : BINDING[expression.operator];
  const signed =
    expression.kind === 'negate' || (expression.kind === 'constant' && expression.value < 0);
  return signed ? BINDING.sign : BINDING.atom;
}
