import type { Expression, Operator } from './expression.ts';
import { FUNCTIONS } from './functions.ts';
import {
  addIntervals,
  clip,
  divideIntervals,
  isBounded,
  isInteger,
  multiplyIntervals,
  negateInterval,
  powerOfIntervals,
  type Interval,
} from './interval.ts';

/** Holds an expression's value at every point of a box where it has one. */
export interface Enclosure extends Interval {
  /** Whether it provably has one everywhere in the box. */
  readonly defined: boolean;
  /** Whether no part of it can grow without limit there. */
  readonly bounded: boolean;
}

const ON_INTERVALS: Record<Operator, (a: Interval, b: Interval) => Interval> = {
  '+': addIntervals,
  '-': (a, b) => addIntervals(a, negateInterval(b)),
  '*': multiplyIntervals,
  '/': divideIntervals,
  '^': powerOfIntervals,
  min: (a, b) => ({ lower: Math.min(a.lower, b.lower), upper: Math.min(a.upper, b.upper) }),
  max: (a, b) => ({ lower: Math.max(a.lower, b.lower), upper: Math.max(a.upper, b.upper) }),
};

export function enclose(expression: Expression, box: readonly Interval[]): Enclosure {
  let inDomain = true;
  let bounded = true;
  const visit = (node: Expression): Interval => {
    const result = image(node);
    bounded &&= isBounded(result);
    return result;
  };
  const image = (node: Expression): Interval => {
    switch (node.kind) {
      case 'constant':
        return { lower: node.value, upper: node.value };
      case 'variable':
        return box[node.index];
      case 'negate':
        return negateInterval(visit(node.argument));
      case 'call': {
        const { domain, image } = FUNCTIONS[node.name];
        const x = visit(node.argument);
        inDomain &&= domain.lower <= x.lower && x.upper <= domain.upper;
        return image(clip(x, domain));
      }
      case 'binary': {
        const [left, right] = [visit(node.left), visit(node.right)];
        if (node.operator === '^') inDomain &&= left.lower >= 0 || isInteger(right);
        return ON_INTERVALS[node.operator](left, right);
      }
    }
  };
  const { lower, upper } = visit(expression);
  return { lower, upper, defined: inDomain && bounded, bounded };
}
