import type { Analysis } from './analysis.ts';
import { FrontalStore } from './frontal-store.ts';
import { Substitution } from './substitution.ts';

/**
 * A = G Gᵀ for a symmetric positive definite A, where G = Pᵀ L, P is the ordering and L is lower
 * triangular. Solves work in place on `count` consecutive vectors.
 */
export class Cholesky {
  private readonly store: FrontalStore;
  private readonly substitution: Substitution;

  /** Allocates all the memory that it will need: `analysis.bytes.cholesky`. */
  constructor(analysis: Analysis) {
    this.store = new FrontalStore(analysis, 1);
    this.substitution = new Substitution(this.store);
  }

  /**
   * Factorizes the pattern with these values, reading one of each mirrored pair. False as soon as a
   * pivot is not positive and finite: none is perturbed, so this is a test of definiteness.
   */
  factor(values: Float64Array): boolean {
    return this.store.factor(values);
  }

  /** b ← A⁻¹ b. */
  solve(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { forward: 'lower', backward: 'lower' });
  }

  /** b ← G⁻¹ b, whose Euclidean norm is b's dual norm. */
  solveLower(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { forward: 'lower' });
  }

  /** b ← G⁻ᵀ b. */
  solveUpper(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { backward: 'lower' });
  }
}
