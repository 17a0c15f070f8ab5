import { FUNCTIONS, type FunctionName } from './functions.ts';

export type Operator = '+' | '-' | '*' | '/' | '^' | Choice;
/** These two are written as functions. */
export type Choice = 'min' | 'max';

export function isChoice(name: string): name is Choice {
  return name === 'min' || name === 'max';
}

/** An immutable tree, whose branches may be shared. A variable is known by its place in a point. */
export type Expression =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'variable'; readonly index: number; readonly name: string }
  | { readonly kind: 'negate'; readonly argument: Expression }
  | { readonly kind: 'call'; readonly name: FunctionName; readonly argument: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: Operator;
      readonly left: Expression;
      readonly right: Expression;
    };

export function constant(value: number): Expression {
  return { kind: 'constant', value };
}

export function isConstant(expression: Expression, value: number): boolean {
  return expression.kind === 'constant' && expression.value === value;
}

export function applyOperator(operator: Operator, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '^':
      return a ** b;
    case 'min':
    case 'max':
      return Math[operator](a, b);
  }
}

/** The value at a point, or NaN if the expression or any part of it is not finite there. */
export function evaluate(expression: Expression, point: ArrayLike<number>): number {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'variable':
      return point[expression.index];
    case 'negate':
      return -evaluate(expression.argument, point);
    case 'call':
      return finite(FUNCTIONS[expression.name].evaluate(evaluate(expression.argument, point)));
    case 'binary': {
      const left = evaluate(expression.left, point);
      const right = evaluate(expression.right, point);
      return Number.isNaN(left) ? NaN : finite(applyOperator(expression.operator, left, right));
    }
  }
}

function finite(value: number): number {
  return Number.isFinite(value) ? value : NaN;
}

/** The indices of the variables that an expression uses, ascending. */
export function variablesOf(expression: Expression): number[] {
  const found = new Set<number>();
  const visit = (node: Expression): void => {
    if (node.kind === 'variable') found.add(node.index);
    else if (node.kind === 'binary') [node.left, node.right].forEach(visit);
    else if (node.kind !== 'constant') visit(node.argument);
  };
  visit(expression);
  return [...found].sort((a, b) => a - b);
}

/** The expression with some variables replaced. `by` gives nothing for one that stays. */
export function substitute(
  node: Expression,
  by: (variable: Expression & { kind: 'variable' }) => Expression | undefined,
): Expression {
  if (node.kind === 'constant') return node;
  if (node.kind === 'variable') return by(node) ?? node;
  if (node.kind !== 'binary') return { ...node, argument: substitute(node.argument, by) };
  return { ...node, left: substitute(node.left, by), right: substitute(node.right, by) };
}

/** For each min, max and abs in some expressions, an expression that changes sign at its kink. */
export function kinksOf(expressions: readonly Expression[]): Expression[] {
  const kinks: Expression[] = [];
  const nodes = new Set(expressions);
  for (const node of nodes) {
    if (node.kind === 'binary') {
      nodes.add(node.left).add(node.right);
      if (isChoice(node.operator)) kinks.push({ ...node, operator: '-' });
    } else if (node.kind === 'call' || node.kind === 'negate') {
      nodes.add(node.argument);
      if (node.kind === 'call' && node.name === 'abs') kinks.push(node.argument);
    }
  }
  return kinks;
}

export function hasKink(node: Expression): boolean {
  return kinksOf([node]).length > 0;
}
