import type { Analysis } from './analysis.ts';
import { FrontalStore } from './frontal-store.ts';
import { diagonalScaling, scaledRowNorm } from './scaling.ts';
import { Substitution } from './substitution.ts';

/**
 * LU for an unsymmetric A on a symmetric pattern. Rows are exchanged only within a front's pivot
 * block, which is never singular if A is coercive. Solves work in place on `count` consecutive
 * vectors.
 */
export class Lu {
  private readonly store: FrontalStore;
  private readonly substitution: Substitution;

  /** Allocates all the memory that the factors will need: `analysis.bytes.lu`. */
  constructor(analysis: Analysis) {
    this.store = new FrontalStore(analysis, 2);
    this.substitution = new Substitution(this.store);
  }

  /** Factorizes the pattern with these values. False at a pivot that is zero or not finite. */
  factor(values: Float64Array): boolean {
    this.weighRows(values);
    return this.store.factor(values);
  }

  /** b ← A⁻¹ b. */
  solve(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { forward: 'lower', backward: 'upper' });
  }

  /** b ← A⁻ᵀ b. */
  solveTransposed(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { forward: 'upper', backward: 'lower' });
  }

  /** Pivots are compared as in the equilibrated matrix, so that A and D A D choose the same. */
  private weighRows(values: Float64Array): void {
    const { pattern, tree } = this.store.analysis;
    const matrix = { ...pattern, values };
    const scale = diagonalScaling(matrix);
    for (const { weights, plan } of this.store.segments) {
      for (let k = 0; k < weights.length; k++)
        weights[k] = 1 / scaledRowNorm(matrix, tree.order[plan.firstStep + k], scale);
    }
  }
}
