import { allocateColumns } from '@ritz/linalg';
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
  private readonly memory;
  /** For each derivative: the monomials' coefficients in every test, and x. */
  private readonly sums: { point: readonly number[]; values: Float64Array }[] = [];
  private readonly xs: Float64Array[] = [];

  constructor(
    private readonly ground: Ground,
    private readonly data: StoredTensor,
    trials: number,
    private readonly tests: number,
  ) {
    const { count, degree, values } = data;
    const rows = tests * monomialCount(degree, trials);
    this.weights = new Rule(ground, data.weights, 1, count);
    this.memory = allocateColumns({ terms: [rows, count] }, { shares: count, sum: rows });
    this.memory.terms.clear(rows);
    this.memory.terms.append(values, count);
  }

  /** Sets derivative number d of the state, after all lower ones. */
  evaluate(coordinates: Float64Array, d = 0): void {
    const { ground, weights, sums } = this;
    const x = (this.xs[d] = new Float64Array(coordinates.length + 1));
    x[0] = Number(d === 0);
    x.set(coordinates, 1);
    if (sums[d]?.point === ground.point) return;
    const { terms, shares, sum } = this.memory;
    // The rule's lower derivatives may be of another point.
    for (const lower of ground.derivatives.splits[d])
      weights.evaluate(lower === 0 ? ONE : NONE, lower);
    shares.set(weights.tested());
    terms.multiply(shares, sum);
    const values = sums[d]?.values ?? new Float64Array(sum.length);
    values.set(sum);
    sums[d] = { point: ground.point, values };
  }

  /** Adds derivative number d of the terms to the first tests. */
  addTo(tested: Float64Array, d = 0): void {
    const { xs, sums } = this;
    const { splits } = this.ground.derivatives;
    splits[d].forEach((ofSum, place, { length }) => {
      const split = splits[splits[d][length - 1 - place]];
      for (let k = 0, at = 0; k < xs[0].length; k++) {
        for (let j = 0; j <= (this.data.degree === 1 ? 0 : k); j++) {
          let monomial = 0;
          for (let s = 0; s < split.length; s++)
            monomial += xs[split[s]][j] * xs[split[split.length - 1 - s]][k];
          this.add(tested, monomial, sums[ofSum].values, at++);
        }
      }
    });
  }

  /** Adds the derivative by a coordinate. */
  addSlopeTo(tested: Float64Array, coordinate: number): void {
    const [[x], [{ values }], k] = [this.xs, this.sums, coordinate + 1];
    if (this.data.degree === 1) return this.add(tested, 1, values, k);
    for (let j = 0; j < x.length; j++) {
      const [low, high] = [Math.min(j, k), Math.max(j, k)];
      this.add(tested, j === k ? 2 * x[j] : x[j], values, (high * (high + 1)) / 2 + low);
    }
  }

  private add(tested: Float64Array, weight: number, values: Float64Array, monomial: number): void {
    for (let i = 0, at = monomial * this.tests; i < tested.length; i++)
      tested[i] += weight * values[at + i];
  }
}
