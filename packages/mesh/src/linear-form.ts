import {
  add,
  constant,
  evaluate,
  format,
  ONE,
  parameterOrigin,
  subtract,
  times,
  ZERO,
  type Expression,
  type Parameter,
} from '@ritz/expression';

/**
 * Σ weight · atom, keyed by the atoms' text. However often such sums are combined, they stay as
 * short as the list of atoms, where trees would double at each step.
 */
export type LinearForm = ReadonlyMap<
  string,
  { readonly weight: number; readonly atom: Expression }
>;

/** A sum this small beside its terms is the rounding of zero. */
const CANCELLED = 1e-13;

export function constantForm(value: number): LinearForm {
  return new Map(value === 0 ? [] : [['', { weight: value, atom: ONE }]]);
}

export function combineForms(terms: readonly (readonly [number, LinearForm])[]): LinearForm {
  const sum = new Map<string, { weight: number; atom: Expression; size: number }>();
  for (const [factor, form] of terms) {
    for (const [key, { weight, atom }] of form) {
      const entry = sum.get(key) ?? { weight: 0, atom, size: 0 };
      entry.weight += factor * weight;
      entry.size += Math.abs(factor * weight);
      sum.set(key, entry);
    }
  }
  return new Map([...sum].filter(([, { weight, size }]) => Math.abs(weight) > CANCELLED * size));
}

export function formToExpression(form: LinearForm): Expression {
  return [...form.values()].reduce(
    (sum, { weight, atom }) => add(sum, times(constant(weight), atom)),
    ZERO,
  );
}

/** Each parameter about its local origin, to be `given`. */
export function parameterForms(parameters: readonly Parameter[]): Map<number, LinearForm> {
  return new Map(
    parameters.map((parameter, index) => {
      const origin = parameterOrigin(parameter);
      const atom = subtract({ kind: 'variable', index, name: parameter.name }, constant(origin));
      return [index, new Map([...atomForm(atom), ...constantForm(origin)])];
    }),
  );
}

/** `given` has forms to put in place of variables, by their index. */
export function linearForm(
  expression: Expression,
  given: ReadonlyMap<number, LinearForm> = new Map(),
): LinearForm {
  const known = new Map<Expression, LinearForm>();
  const visit = (node: Expression): LinearForm => {
    const form = known.get(node) ?? expand(node);
    known.set(node, form);
    return form;
  };
  const expand = (node: Expression): LinearForm => {
    if (node.kind === 'constant') return constantForm(node.value);
    if (node.kind === 'variable') return given.get(node.index) ?? atomForm(node);
    if (node.kind === 'negate') return combineForms([[-1, visit(node.argument)]]);
    if (node.kind === 'call') {
      const argument = visit(node.argument);
      return settle({ ...node, argument: formToExpression(argument) }, [argument]);
    }
    const [left, right] = [visit(node.left), visit(node.right)];
    const [a, b] = [valueOf(left), valueOf(right)];
    const { operator } = node;
    if (operator === '+' || operator === '-') {
      return combineForms([
        [1, left],
        [operator === '+' ? 1 : -1, right],
      ]);
    }
    if (operator === '*' && a !== undefined) return combineForms([[a, right]]);
    if (operator === '*' && b !== undefined) return combineForms([[b, left]]);
    if (operator === '/' && b) return combineForms([[1 / b, left]]);
    const whole = { ...node, left: formToExpression(left), right: formToExpression(right) };
    return settle(whole, [left, right]);
  };
  return visit(expression);
}

function valueOf(form: LinearForm): number | undefined {
  if (form.size === 0) return 0;
  return form.size === 1 ? form.get('')?.weight : undefined;
}

/** An operation that is not linear: a number if its operands are, and otherwise an atom. */
function settle(node: Expression, operands: readonly LinearForm[]): LinearForm {
  const value = operands.every((form) => valueOf(form) !== undefined) ? evaluate(node, []) : NaN;
  return Number.isNaN(value) ? atomForm(node) : constantForm(value);
}

function atomForm(atom: Expression): LinearForm {
  return new Map([[format(atom), { weight: 1, atom }]]);
}
