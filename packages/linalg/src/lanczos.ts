import { Panel } from './dense/panel.ts';
import { divideBy, largestMagnitude, norm } from './dense/vector.ts';
import { seededRandom } from './random.ts';

const MOST_STEPS = 80;
/** The estimate has to stand still for this many steps. */
const PATIENCE = 4;

export interface Eigenpair {
  readonly value: number;
  /** Of unit length. */
  readonly vector: Float64Array;
}

/** Lanczos with full reorthogonalisation, for symmetric operators of one order. */
export class Lanczos {
  private readonly basis: Panel;

  constructor(private readonly order: number) {
    this.basis = new Panel(order, MOST_STEPS);
  }

  /**
   * Approaches the largest eigenvalue from below, until it moves by less than `tolerance` times
   * itself. `apply` overwrites a vector with its image.
   */
  largest(apply: (x: Float64Array) => void, tolerance: number): Eigenpair {
    return this.run(apply, tolerance, PATIENCE, largestOfTridiagonal);
  }

  /** Likewise the largest magnitude of an eigenvalue. With two ends to find, it waits longer. */
  spectralRadius(apply: (x: Float64Array) => void, tolerance: number): number {
    return this.run(apply, tolerance, 2 * PATIENCE, (diagonal, beside) => {
      const [top, bottom] = [1, -1].map((sign) =>
        largestOfTridiagonal(
          diagonal.map((entry) => sign * entry),
          beside,
        ),
      );
      return top.value > bottom.value ? top : bottom;
    }).value;
  }

  private run(
    apply: (x: Float64Array) => void,
    tolerance: number,
    patience: number,
    extreme: typeof largestOfTridiagonal,
  ): Eigenpair {
    const { basis, order } = this;
    const random = seededRandom(order);
    const x = new Float64Array(order).map(() => random() - 0.4);
    const diagonal: number[] = [];
    const beside: number[] = [];
    const estimates: number[] = [];
    basis.size = 0;
    for (let length = norm(x); ; beside.push(length)) {
      basis.append(divideBy(x, length));
      apply(x);
      const scale = norm(x);
      let entry = 0;
      for (let pass = 0; pass < 2; pass++) {
        const products = basis.dots(x);
        entry += products[basis.size - 1];
        basis.addCombination(x, divideBy(products, -1));
      }
      diagonal.push(entry);
      length = norm(x);
      const pair = extreme(diagonal, beside);
      const steps = estimates.push(pair.value);
      const still =
        steps > patience &&
        pair.value - estimates[steps - 1 - patience] <= tolerance * Math.abs(pair.value);
      if (still || !(length > 1e-12 * scale) || steps === Math.min(order, MOST_STEPS)) {
        return { value: pair.value, vector: basis.addCombination(x.fill(0), pair.vector) };
      }
    }
  }
}

/** Bisects on whether σ − T is positive definite, then takes two steps of inverse iteration. */
export function largestOfTridiagonal(
  diagonal: readonly number[],
  beside: readonly number[],
): Eigenpair {
  const n = diagonal.length;
  const scale = largestMagnitude(diagonal) + 2 * largestMagnitude(beside) || 1;
  const [d, e] = [diagonal, beside].map((entries) => entries.map((entry) => entry / scale));
  const pivots = new Float64Array(n);
  const isAbove = (shift: number): boolean =>
    d.every(
      (entry, i) => (pivots[i] = shift - entry - (i > 0 ? e[i - 1] ** 2 / pivots[i - 1] : 0)) > 0,
    );
  let [lower, upper] = [-2, 2];
  for (let step = 0; step < 54; step++) {
    const middle = (lower + upper) / 2;
    if (isAbove(middle)) upper = middle;
    else lower = middle;
  }
  isAbove(upper + 1e-14);
  const vector = new Float64Array(n).fill(1);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 1; i < n; i++) vector[i] += (e[i - 1] / pivots[i - 1]) * vector[i - 1];
    for (let i = n - 1; i >= 0; i--)
      vector[i] = (vector[i] + (i < n - 1 ? e[i] * vector[i + 1] : 0)) / pivots[i];
    divideBy(vector, norm(vector));
  }
  return { value: lower * scale, vector };
}
