import type { Analysis } from './analysis.ts';
import { FrontalStore } from './frontal-store.ts';
import { Substitution, type Triangle } from './substitution.ts';

/**
 * A = G Gᵀ for a symmetric positive definite A, where G = Pᵀ L, P is the ordering and L is lower
 * triangular. Solves work in place on `count` consecutive vectors.
 */
export class Cholesky {
  private readonly store: FrontalStore;
  private readonly substitution: Substitution;
  private readonly lower: Triangle;

  /** Allocates all the memory that it will need, or throws `CapacityError`. */
  constructor(analysis: Analysis) {
    this.store = new FrontalStore(analysis, 1, Substitution.bytes(analysis.size));
    this.substitution = new Substitution(this.store);
    this.lower = { side: this.store.sides[0] };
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
    this.substitution.solve(b, count, { forward: this.lower, backward: this.lower });
  }

  /** b ← G⁻¹ b, whose Euclidean norm is b's dual norm. */
  solveLower(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { forward: this.lower });
  }

  /** b ← G⁻ᵀ b. */
  solveUpper(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { backward: this.lower });
  }
}
