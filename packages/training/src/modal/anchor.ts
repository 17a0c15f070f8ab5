// The anchor is the mass M̄ at the box's centre. Its largest modes in X give loads L with M̄ ≤ κ X + L Lᵀ.
import { boxCentre, clamp, evaluate, UNDERFLOW } from '@ritz/expression';
import {
  addScaled,
  analyzeIndefinite,
  boundLargestEigenvalue,
  divideBy,
  type Ldl,
  linearCombination,
  multiply,
  Panel,
  resident,
  type SparseMatrix,
} from '@ritz/linalg';
import type { FullModel } from '../full/full-model.ts';
import { newLdl } from '../full/memory.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { Point } from '../sampling.ts';
import { largestEigenpairs, type Eigenpairs } from './eigenpairs.ts';

/** Each load costs every query a solve and a residual. */
export const MOST_LOADS = 150;
/** A load need not be an exact mode, since κ is measured afterwards. */
const LOAD_RESIDUAL = 1e-2;
/** κ may be so many times the eigenvalue that it bounds. The second takes fewer steps to prove. */
const SHARPNESS = [1.08, 2];
/** A coefficient that nearly vanishes at the centre is given this share of its largest value. */
const LEAST_WEIGHT = 0.1;

export class Anchor {
  /** The magnitude of each term's coefficient in M̄. */
  readonly weights: Float64Array;
  /** With no loads at all, κ is this. */
  readonly norm: number;
  private readonly matrix: SparseMatrix;
  /** What the terms may have of the wrong sign, and their rounding, in X. */
  private readonly doubt: number;
  /** One factor serves the counts at all levels. */
  private ldl?: Ldl;

  constructor(
    private readonly full: FullModel,
    terms: readonly MeasuredMatrix[],
    samples: readonly Point[],
  ) {
    const { parameters, unit } = full.system;
    const signed = terms.map(({ coefficient }) => {
      const values = samples.map((point) => evaluate(coefficient, point));
      const largest = values.reduce((most, own) => (Math.abs(own) > Math.abs(most) ? own : most));
      const atCentre = evaluate(coefficient, boxCentre(parameters));
      return atCentre / largest > LEAST_WEIGHT ? atCentre : LEAST_WEIGHT * largest || 1;
    });
    this.weights = Float64Array.from(signed, Math.abs);
    this.matrix = resident(linearCombination(terms.map(({ matrix }, q) => [signed[q], matrix])));
    const weighted = (size: (term: MeasuredMatrix, q: number) => number): number =>
      terms.reduce((sum, term, q) => sum + this.weights[q] * size(term, q), UNDERFLOW);
    this.doubt = weighted(
      ({ lower, upper, roundOff }, q) =>
        2 * Math.max(signed[q] > 0 ? -lower : upper, 0) + 2 * unit * roundOff.norm,
    );
    this.norm = weighted(({ norm }) => norm) + this.doubt;
  }

  /** The largest values of vᵀM̄v / vᵀXv, with vectors of unit length in X. */
  modes(count: number, tolerance: number): Eigenpairs {
    const { innerProduct: x, size, journal } = this.full;
    const [values, ...vectors] = journal.recall(`modes ${count} ${tolerance}`, [], () => {
      const found = largestEigenpairs(size, (v) => x.apply(this.matrix, v), count, tolerance);
      for (const vector of found.vectors) x.factor.solveUpper(vector);
      return [Float64Array.from(found.values), ...found.vectors];
    });
    return { values: [...values], vectors };
  }

  /** The loads that bring κ down to about `target`, or as near as `MOST_LOADS` can, and κ itself. `count` is `countAbove`'s. */
  loads(target: number, count: number): { loads: Float64Array[]; level: number } {
    const { values, vectors } = this.modes(clamp(count, 1, MOST_LOADS), LOAD_RESIDUAL);
    const floor = count > MOST_LOADS ? values[MOST_LOADS - 1] : target;
    const loads = values
      .filter((value) => value > floor)
      .map((value, k) =>
        divideBy(multiply(this.matrix, vectors[k]), value / Math.sqrt(value - floor)),
      );
    return { loads, level: Math.min(this.boundRest(loads), this.norm) };
  }

  /** How many values are above a level, by Sylvester's law of inertia. */
  countAbove(level: number): number {
    const { innerProduct, size, journal } = this.full;
    const [[count]] = journal.recall('inertia', [level], () => {
      // An eigenvalue may lie at the level itself.
      for (const share of [1, 0.99, 0.9]) {
        const shifted = linearCombination([
          [1, innerProduct.matrix],
          [-1 / (share * level), this.matrix],
        ]);
        const ldl = (this.ldl ??= newLdl(analyzeIndefinite(shifted)));
        if (ldl.factor(shifted.values)) return [Float64Array.of(ldl.inertia().negative)];
      }
      return [Float64Array.of(size)];
    });
    return count;
  }

  /** An upper bound of M̄ − L Lᵀ in X. It holds whatever L is, so a mode that was missed only raises it. */
  private boundRest(loads: readonly Float64Array[]): number {
    const { innerProduct: x, size } = this.full;
    const panel = new Panel(size, loads.length);
    let rounding = 0;
    for (const load of loads) {
      panel.append(load);
      rounding += (loads.length + 4) * Number.EPSILON * x.dualNormOfMagnitude(load) ** 2;
    }
    const image = new Float64Array(size);
    const apply = (v: Float64Array): void => {
      x.factor.solveUpper(v);
      panel.addCombination(multiply(this.matrix, v, image), divideBy(panel.dots(v), -1));
      x.factor.solveLower(addScaled(v.fill(0), 1, image));
    };
    for (const factor of SHARPNESS) {
      const bound = boundLargestEigenvalue(size, apply, factor);
      if (bound) return bound * (1 + x.slack + 2 * x.solveError) + rounding + this.doubt;
    }
    return Infinity;
  }
}
