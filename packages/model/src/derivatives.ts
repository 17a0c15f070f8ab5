import { differentiateAlong, ONE, ZERO, type Expression } from '@ritz/expression';

/** 0 for values alone, 1 with gradients, 2 with Hessians too. */
export type Order = 0 | 1 | 2;

/**
 * Numbers the derivatives with respect to the parameters: 0 is the value, then come the first
 * derivatives, then the second. A *jet* is an array with one entry for each.
 */
export class Derivatives {
  /**
   * The product rule: ∂_d (x y) = Σ_k ∂_a x ∂_b y with a = splits[d][k], b = splits[d][last − k].
   * Every list starts with 0 and ends with d, and holds no number above d.
   */
  readonly splits: number[][] = [[0]];
  /** The same rule turned round: the derivatives d that ∂_b y enters, ascending, and with which ∂ x. */
  readonly uses: { d: number; partner: number }[][];

  constructor(readonly parameters: number) {
    for (let i = 0; i < parameters; i++) this.splits.push([0, this.first(i)]);
    for (let i = 0; i < parameters; i++) {
      for (let j = 0; j <= i; j++)
        this.splits.push([0, this.first(i), this.first(j), this.second(i, j)]);
    }
    this.uses = this.splits.map(() => []);
    this.splits.forEach((split, d) =>
      split.forEach((b, k) => this.uses[b].push({ d, partner: split[split.length - 1 - k] })),
    );
  }

  /** How many derivatives there are up to an order. */
  count(order: Order): number {
    return order === 2 ? this.splits.length : 1 + order * this.parameters;
  }

  first(i: number): number {
    return 1 + i;
  }

  second(i: number, j: number): number {
    return i < j ? this.second(j, i) : 1 + this.parameters + (i * (i + 1)) / 2 + j;
  }

  /**
   * The total derivative along a parameter. The variables are the parameters, and then so many
   * `outputs` for each derivative in turn.
   */
  along(expression: Expression, outputs: number, i: number): Expression {
    const { parameters } = this;
    return differentiateAlong(expression, (variable) => {
      if (variable < parameters) return variable === i ? ONE : ZERO;
      const d = Math.floor((variable - parameters) / outputs);
      const next = d === 0 ? this.first(i) : this.second(i, d - this.first(0));
      return { kind: 'variable', index: variable + (next - d) * outputs, name: '' };
    });
  }

  jet(): Float64Array {
    return new Float64Array(this.splits.length);
  }
}

/** The derivative of a product x y whose rule is `split`. */
export function productRule(split: readonly number[], x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let k = 0, last = split.length - 1; k <= last; k++) sum += x[split[k]] * y[split[last - k]];
  return sum;
}
