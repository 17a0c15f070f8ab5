import { addScaled, allocateColumns, TILE, type Columns } from '@ritz/linalg';
import type { StoredTensor } from './data.ts';
import type { Ground } from './ground.ts';
import { Rule } from './rule.ts';

const ONE = Float64Array.of(1);
const NONE = new Float64Array();

/**
 * How many products x_j x_k with j ≤ k there are, for x = (1, n coordinates). They are ordered by k
 * and then by j, and with the degree 1 only j = 0 counts.
 */
export function monomialCount(degree: number, n: number): number {
  return degree === 1 ? n + 1 : ((n + 1) * (n + 2)) / 2;
}

/** The terms that are polynomials in the state, reduced exactly. */
export class Tensor {
  private readonly weights: Rule;
  /** `sum` has a column for each monomial, with its coefficients in every test; `terms` has each polynomial's. */
  private readonly memory;
  /** For each derivative: the polynomials' weights, and x. */
  private readonly shares: { point: readonly number[]; values: Float64Array }[] = [];
  private readonly xs: Float64Array[] = [];
  /** The weights that `sum` was made with. */
  private summed?: Float64Array;

  constructor(
    private readonly ground: Ground,
    private readonly data: StoredTensor,
    trials: number,
    tests: number,
  ) {
    const { count, degree, values } = data;
    const monomials = monomialCount(degree, trials);
    const height = TILE * Math.ceil(Math.max(tests, 1) / TILE);
    this.weights = new Rule(ground, data.weights, 1, count);
    const { terms } = (this.memory = allocateColumns(
      { terms: [height * monomials, count], sum: [height, monomials] },
      { weights: count, monomials, image: tests },
    ));
    terms.clear(height * monomials);
    terms.count = count;
    for (let k = 0; k < count * monomials; k++) {
      const own = values.subarray(k * tests, (k + 1) * tests);
      terms.column(Math.floor(k / monomials)).set(own, (k % monomials) * height);
    }
  }

  /** Sets derivative number d of the state, after all lower ones. */
  evaluate(coordinates: Float64Array, d = 0): void {
    const { ground, weights, shares } = this;
    const x = (this.xs[d] = new Float64Array(coordinates.length + 1));
    x[0] = Number(d === 0);
    x.set(coordinates, 1);
    if (shares[d]?.point === ground.point) return;
    // The rule's lower derivatives may be of another point.
    for (const lower of ground.derivatives.splits[d])
      weights.evaluate(lower === 0 ? ONE : NONE, lower);
    shares[d] = { point: ground.point, values: weights.tested().slice() };
  }

  /** Adds derivative number d of the terms to the first tests. */
  addTo(tested: Float64Array, d = 0): void {
    const { splits } = this.ground.derivatives;
    const { monomials, image } = this.memory;
    splits[d].forEach((ofSum, place, { length }) => {
      if (this.shares[ofSum].values.every((share) => share === 0)) return;
      const sum = this.sumOf(ofSum);
      sum.clear(tested.length);
      sum.count = this.fillMonomials(splits[splits[d][length - 1 - place]]);
      sum.multiply(monomials, image);
      addScaled(tested, 1, image);
    });
  }

  /** Adds the derivative by a coordinate. */
  addSlopeTo(tested: Float64Array, coordinate: number): void {
    const [sum, x, k] = [this.sumOf(0), this.xs[0], coordinate + 1];
    if (this.data.degree === 1) return void addScaled(tested, 1, sum.column(k));
    for (let j = 0; j < x.length; j++) {
      const column = sum.column(j < k ? (k * (k + 1)) / 2 + j : (j * (j + 1)) / 2 + k);
      const weight = j === k ? 2 * x[j] : x[j];
      for (let i = 0; i < tested.length; i++) tested[i] += weight * column[i];
    }
  }

  /** Derivative number d of the monomials' coefficients. */
  private sumOf(d: number): Columns {
    const { terms, weights, sum } = this.memory;
    const { values } = this.shares[d];
    if (this.summed === values) return sum;
    weights.set((this.summed = values));
    // The columns of `sum` lie one after another, as they do in each of `terms`.
    terms.multiply(weights, sum.column(0));
    return sum;
  }

  /** With the derivative that has this split. Gives their number. */
  private fillMonomials(split: readonly number[]): number {
    const { monomials } = this.memory;
    const { degree } = this.data;
    const count = monomialCount(degree, this.xs[0].length - 1);
    monomials.fill(0, 0, count);
    split.forEach((first, s) => {
      const [a, b] = [this.xs[first], this.xs[split[split.length - 1 - s]]];
      for (let k = 0, at = 0; k < b.length; k++)
        for (let j = 0, last = degree === 1 ? 0 : k; j <= last; j++) monomials[at++] += a[j] * b[k];
    });
    return count;
  }
}
