import { divideBy, norm } from '../dense/vector.ts';
import { seededRandom } from '../random.ts';
import { checkValueCount } from './analysis.ts';
import type { IndefiniteAnalysis } from './indefinite-analysis.ts';
import { FIRST_ROOM } from './ldl-plan.ts';
import { LdlStore } from './ldl-store.ts';
import { carryScaling, equilibrate } from './scaling.ts';
import { Substitution } from './substitution.ts';

/** An equilibrated matrix with an eigenvalue under this is singular to working precision. */
const LEAST_EIGENVALUE = 4 * Number.EPSILON;
/** A singular matrix magnifies a random vector far more than this. */
const HARMLESS_GROWTH = 1e7;

/**
 * S A S = Pᵀ L D Lᵀ P for a symmetric A that may be indefinite. S equilibrates, P is the ordering as
 * changed by pivoting, L is unit lower triangular with bounded entries, and D has 1×1 and 2×2 blocks.
 * No pivot is perturbed. Solves work in place on `count` consecutive vectors.
 */
export class Ldl {
  private store: LdlStore;
  private substitution: Substitution;
  private scale: Float64Array;

  /** Takes `analysis.bytes`, and more when pivots are delayed. */
  constructor(private readonly analysis: IndefiniteAnalysis) {
    this.store = new LdlStore(analysis, FIRST_ROOM);
    this.substitution = new Substitution(this.store);
    this.scale = analysis.scale;
  }

  /**
   * Factorizes the pattern with these values, which must be symmetric. False if they are not finite,
   * or singular to working precision. Throws `CapacityError` if pivoting makes a front too large.
   */
  factor(values: Float64Array): boolean {
    const { pattern } = this.analysis;
    checkValueCount(pattern, values);
    this.store.factorized = false;
    const matrix = { ...pattern, values };
    this.scale = equilibrate(matrix, carryScaling(matrix, this.analysis)).map(nearestPowerOfTwo);
    if (!this.scale.every(Number.isFinite)) return false;
    for (let need; (need = this.store.factor(values, this.scale));) {
      this.store = new LdlStore(this.analysis, need);
      this.substitution = new Substitution(this.store);
    }
    return (this.store.factorized &&= this.isRegular());
  }

  /** b ← A⁻¹ b. */
  solve(b: Float64Array, count = 1): void {
    this.substitution.check(b, count);
    this.applyScale(b, count);
    this.solveScaled(b, count);
    this.applyScale(b, count);
  }

  /** The numbers of positive and negative eigenvalues of the matrix last factorized. */
  inertia(): { positive: number; negative: number } {
    const { inverses, factorized } = this.store;
    if (!factorized) throw new Error('the inertia needs a successful factorization first');
    let negative = 0;
    for (let at = 0; at < inverses.length; at += 2) {
      const [first, coupling] = [inverses[at], inverses[at + 1]];
      if (coupling === 0) negative += Number(first < 0);
      else negative += first * inverses[(at += 2)] < coupling ** 2 ? 1 : 2 * Number(first < 0);
    }
    return { positive: this.analysis.size - negative, negative };
  }

  /**
   * Two steps of inverse iteration. The pivots cannot tell: round-off leaves a singular matrix a last
   * pivot that is large wherever the null vector is small.
   */
  private isRegular(): boolean {
    const random = seededRandom(1);
    const probe = this.scale.map(() => random() - 0.25);
    const growth = (): number => {
      this.solveScaled(divideBy(probe, norm(probe)), 1);
      return norm(probe);
    };
    return growth() < HARMLESS_GROWTH || growth() < 1 / LEAST_EIGENVALUE;
  }

  private solveScaled(b: Float64Array, count: number): void {
    const { inverses } = this.store;
    this.substitution.solve(b, count, { forward: 'lower', inverses, backward: 'lower' });
  }

  private applyScale(b: Float64Array, count: number): void {
    const { scale } = this;
    for (let vector = 0, k = 0; vector < count; vector++) {
      for (let i = 0; i < scale.length; i++) b[k++] *= scale[i];
    }
  }
}

/** Scaling by a power of two rounds nothing. */
function nearestPowerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}
