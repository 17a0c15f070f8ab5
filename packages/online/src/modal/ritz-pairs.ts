import { dot, norm, SmallCholesky, sumOfMagnitudes, SymmetricEigen } from '@ritz/linalg';
import { scaled, type Pencil } from './pencil.ts';

/** A computed mode y of the reduced pencil, with its value θ. No bound relies on its being exact. */
export interface RitzPair {
  readonly value: number;
  readonly vector: Float64Array;
  /** Its norm in X. */
  readonly length: number;
  /** Vᵀ A V y. */
  readonly image: Float64Array;
  /** Bounds M y − θ A y in the dual norm of A. */
  readonly residual: number;
  /** False once that is mostly round-off. */
  readonly reducible: boolean;
  /** Bound the sums of its rows in |Yᵀ A Y − I| and in |Yᵀ M Y − diag θ|. */
  readonly operatorDefect: number;
  readonly massDefect: number;
}

/** Solves the reduced eigenproblem. */
export class RitzSolver {
  private readonly cholesky: SmallCholesky;
  private readonly eigen = new SymmetricEigen();
  private readonly work: Float64Array;

  constructor(private readonly pencil: Pencil) {
    const { size } = pencil.system.modes.equation;
    this.cholesky = new SmallCholesky(size);
    this.work = new Float64Array(size * size);
  }

  /** All of them, descending. */
  values(): readonly number[] {
    const { pencil, cholesky, work } = this;
    const { size } = pencil;
    if (!cholesky.factor(pencil.operator().matrix, size))
      pencil.refuse('the operator is singular to working precision');
    work.set(pencil.mass().matrix.subarray(0, size * size));
    cholesky.whiten(work);
    return this.eigen.decompose(work, size).values;
  }

  /** After `values`: x ← (Vᵀ A V)⁻¹ x. */
  solve(x: Float64Array): Float64Array {
    return this.cholesky.solve(x);
  }

  /** After `values`, the first few. */
  pairs(count: number): RitzPair[] {
    const { pencil, eigen } = this;
    const { values } = eigen;
    const vectors = Array.from({ length: count }, (_, k) => eigen.vector(k));
    for (const vector of vectors) this.cholesky.solveUpper(vector);
    const lengths = vectors.map((vector) => sumOfMagnitudes(vector));
    const [operator, mass] = [pencil.operator(), pencil.mass()].map((sum, isMass) => {
      const images = vectors.map((vector) => sum.times(vector));
      const floors = vectors.map((vector) => sum.floor(vector));
      const defects = images.map((image, k) =>
        vectors.reduce((defect, vector, l) => {
          const meant = k !== l ? 0 : isMass ? values[k] : 1;
          const doubt = lengths[k] * floors[l] + lengths[l] * floors[k];
          return defect + Math.abs(dot(vector, image) - meant) + doubt;
        }, 0),
      );
      return { images, defects };
    });
    if (!operator.defects.every((defect) => defect < 0.5))
      pencil.refuse('the operator is too ill-conditioned for double precision');
    return vectors.map((vector, k) => {
      const value = values[k];
      const residual = pencil.measure(vector, scaled(value, vector));
      return {
        value,
        vector,
        length: norm(vector),
        image: operator.images[k],
        residual: residual / Math.sqrt(pencil.alpha),
        reducible: residual > 2 * pencil.floor,
        operatorDefect: operator.defects[k],
        massDefect: mass.defects[k],
      };
    });
  }
}
