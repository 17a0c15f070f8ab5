import type { Analysis } from './analysis.ts';
import { FrontalStore } from './frontal-store.ts';
import { diagonalScaling, scaledRowNorm } from './scaling.ts';
import { Substitution, type Triangle } from './substitution.ts';

/**
 * LU for an unsymmetric A on a symmetric pattern. Rows are exchanged only within a front's pivot
 * block, which is never singular if A is coercive. Solves work in place on `count` consecutive
 * vectors.
 */
export class Lu {
  private readonly store: FrontalStore;
  private readonly substitution: Substitution;
  private readonly lower: Required<Triangle>;
  private readonly upper: Triangle;
  private readonly rowWeights: Float64Array;

  /** Allocates all the memory that the factors will need, or throws `CapacityError`. */
  constructor(analysis: Analysis) {
    const { size } = analysis;
    this.store = new FrontalStore(analysis, 2, Substitution.bytes(size) + (4 + 8) * size);
    this.substitution = new Substitution(this.store);
    this.lower = { side: this.store.sides[0], swaps: this.store.arena.integers(size) };
    this.upper = { side: this.store.sides[1] };
    this.rowWeights = this.store.arena.doubles(size);
  }

  /** Factorizes the pattern with these values. False at a pivot that is zero or not finite. */
  factor(values: Float64Array): boolean {
    this.weighRows(values);
    return this.store.factor(values, this.rowWeights.byteOffset, this.lower.swaps.byteOffset);
  }

  /** b ← A⁻¹ b. */
  solve(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { forward: this.lower, backward: this.upper });
  }

  /** b ← A⁻ᵀ b. */
  solveTransposed(b: Float64Array, count = 1): void {
    this.substitution.solve(b, count, { forward: this.upper, backward: this.lower });
  }

  /** Pivots are compared as in the equilibrated matrix, so that A and D A D choose the same. */
  private weighRows(values: Float64Array): void {
    const { pattern, tree, size } = this.store.analysis;
    const matrix = { ...pattern, values };
    const scale = diagonalScaling(matrix);
    for (let i = 0; i < size; i++) {
      this.rowWeights[tree.position[i]] = 1 / scaledRowNorm(matrix, i, scale);
    }
  }
}
