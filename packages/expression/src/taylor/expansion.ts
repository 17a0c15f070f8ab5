import type { Expression } from '../expression.ts';
import { FUNCTIONS } from '../functions.ts';
import { addIntervals, isBounded, isInteger } from '../interval.ts';
import { isShift, type Looseness } from '../program.ts';
import { magnitude, ROUND_UP, type Taylor, type TaylorBox } from './box.ts';
import { absolute, compose, larger, multiply, negated, raise } from './compose.ts';

/** Expressions as Taylor forms on one box. Each holds its expression wherever that has a value. */
export class Expansion {
  /** Whether everything expanded so far provably has a value at every point, and whether at none. */
  defined = true;
  nowhere = false;
  private readonly known = new Map<Expression | number, Taylor>();

  constructor(
    readonly box: TaylorBox,
    private readonly variable: (index: number) => Taylor,
    private readonly looseness: Looseness = { share: 0, origins: [] },
  ) {}

  of(expression: Expression): Taylor {
    const form = this.visit(expression);
    return this.loosened(form, magnitude(form));
  }

  private visit(node: Expression): Taylor {
    const key = node.kind === 'variable' ? node.index : node;
    let form = this.known.get(key);
    if (form === undefined) this.known.set(key, (form = this.expand(node)));
    this.defined &&= isBounded(form);
    return form;
  }

  private expand(node: Expression): Taylor {
    const { box } = this;
    if (node.kind === 'constant') return box.constant(node.value);
    if (node.kind === 'variable') return this.variable(node.index);
    if (node.kind === 'negate') return negated(this.visit(node.argument));
    if (node.kind === 'call') {
      const [x, { domain }] = [this.visit(node.argument), FUNCTIONS[node.name]];
      this.defined &&= domain.lower <= x.lower && x.upper <= domain.upper;
      this.nowhere ||= x.upper < domain.lower || domain.upper < x.lower;
      return node.name === 'abs' ? absolute(box, x) : compose(box, node.name, x);
    }
    const [a, b] = [this.visit(node.left), this.visit(node.right)];
    switch (node.operator) {
      case '+':
      case '-': {
        const other = node.operator === '+' ? b : negated(b);
        const sum = box.sum([a, other], [1, 1], 0, addIntervals(a, other));
        const isExact = this.looseness.share === 0 || isShift(node, this.looseness.origins);
        return isExact ? sum : this.loosened(sum, magnitude(a) + magnitude(b));
      }
      case '*':
        return multiply(box, a, b);
      case '/':
        return multiply(box, a, compose(box, 'reciprocal', b));
      case '^':
        this.defined &&= a.lower >= 0 || isInteger(b);
        this.nowhere ||= a.upper < 0 && Math.floor(b.upper) < b.lower;
        return raise(box, a, b);
      case 'max':
        return larger(box, a, b);
      case 'min':
        return negated(larger(box, negated(a), negated(b)));
    }
  }

  private loosened(form: Taylor, size: number): Taylor {
    if (this.looseness.share === 0) return form;
    const more = ROUND_UP * this.looseness.share * size;
    const range = addIntervals(form, { lower: -more, upper: more });
    return this.box.form(form.terms, form.remainder + more, range);
  }
}
