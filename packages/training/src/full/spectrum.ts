import { fromTriplets, multiply, rowIndices, type SparseMatrix } from '@ritz/linalg';
import type { PreparedMatrix } from '../prepare/prepared-system.ts';
import { Factorizer, type WeightedMatrices } from './factorizer.ts';
import type { InnerProduct, RoundOffScale } from './inner-product.ts';

/** A matrix term with proven bounds in X. */
export interface MeasuredMatrix extends PreparedMatrix {
  readonly roundOff: RoundOffScale;
  /** lower ≤ vᵀMv / vᵀXv ≤ upper. */
  readonly lower: number;
  readonly upper: number;
  /** At least the largest singular value. */
  readonly norm: number;
}

/**
 * Bounds of extreme eigenvalues in X. Lanczos approaches them from the unsafe side, so each is moved
 * by a margin, confirmed by factorising the shifted matrix, and moved again by that factorization's
 * round-off.
 */
export class Spectrum {
  private wider?: Factorizer;
  private doubled?: Factorizer;

  constructor(
    private readonly x: InnerProduct,
    private readonly factorizer: Factorizer,
    private readonly unit: number,
  ) {}

  /** Unless `sharpNorm` is asked for, an unsymmetric term's norm is that of its magnitude. */
  measure(term: PreparedMatrix, sharpNorm: boolean): MeasuredMatrix {
    const roundOff = this.x.roundOffScale(term.magnitude);
    const lower = -this.largestEigenvalue(-1, term.symmetricPart, roundOff);
    const upper = this.largestEigenvalue(1, term.symmetricPart, roundOff);
    let norm = Math.max(upper, -lower);
    if (term.matrix !== term.transposed)
      norm = sharpNorm ? this.largestSingularValue(term, roundOff) : roundOff.norm;
    return { ...term, roundOff, lower, upper, norm };
  }

  /** The least eigenvalue of Σ θ_q sym(A_q) from below, and a vector near it; undefined unless positive. */
  coercivity(
    terms: readonly MeasuredMatrix[],
    theta: ArrayLike<number>,
  ): { lower: number; vector: Float64Array } | undefined {
    const { x } = this;
    const sum: WeightedMatrices = terms.map(({ symmetricPart }, q) => [theta[q], symmetricPart]);
    const factor = this.factorizer.definite(sum);
    if (factor === undefined) return undefined;
    const { value, vector } = x.lanczos.largest((v) => {
      factor.solveUpper(v);
      v.set(multiply(x.matrix, v));
      factor.solveLower(v);
    }, 1e-4);
    factor.solveUpper(vector);
    const roundOff =
      this.unit *
      terms.reduce((total, term, q) => total + Math.abs(theta[q]) * term.roundOff.norm, 0);
    for (const share of [0.999, 0.99, 0.9, 0.5, 0.1, 0.01, 1e-4]) {
      if (!this.factorizer.definite([...sum, [-share / value, x.matrix]])) continue;
      const lower = (share / value) * (1 - x.slack) - roundOff;
      return lower > 0 ? { lower, vector } : undefined;
    }
    return undefined;
  }

  /** Never below zero, which is all that a semidefinite term's other side needs. */
  private largestEigenvalue(
    sign: number,
    symmetric: SparseMatrix,
    roundOff: RoundOffScale,
  ): number {
    const factorizer = this.factorizerFor(symmetric);
    const isAbove = (shift: number): boolean =>
      factorizer.definite([
        [shift, this.x.matrix],
        [-sign, symmetric],
      ]) !== undefined;
    const estimate = (): number =>
      this.x.lanczos.largest((v) => this.apply(sign, symmetric, v), 5e-3).value;
    const nearZero = this.unit * roundOff.norm;
    return isAbove(nearZero)
      ? this.widened(nearZero, roundOff)
      : this.confirm(Math.max(estimate(), nearZero), isAbove, roundOff);
  }

  /** γ exceeds it if [[γX, M], [Mᵀ, γX]] is positive definite. */
  private largestSingularValue(
    { matrix, transposed }: PreparedMatrix,
    roundOff: RoundOffScale,
  ): number {
    const { value } = this.x.lanczos.largest((v) => {
      this.apply(1 / roundOff.norm, matrix, v);
      this.apply(1 / roundOff.norm, transposed, v);
    }, 5e-3);
    const { pattern } = this.factorizer.shared;
    const doubled = (this.doubled ??= new Factorizer([
      twoByTwo([pattern, pattern, pattern, pattern]),
    ]));
    const diagonal = twoByTwo([this.x.matrix, undefined, undefined, this.x.matrix]);
    const beside = twoByTwo([undefined, matrix, transposed, undefined]);
    const isAbove = (shift: number): boolean =>
      doubled.definite([
        [shift, diagonal],
        [1, beside],
      ]) !== undefined;
    return this.confirm(Math.max(Math.sqrt(value), this.unit) * roundOff.norm, isAbove, roundOff);
  }

  /** The magnitude's norm bounds every eigenvalue and singular value, so the search ends there. */
  private confirm(
    estimate: number,
    isAbove: (shift: number) => boolean,
    roundOff: RoundOffScale,
  ): number {
    for (let margin = 0.01; estimate * (1 + margin) < roundOff.norm; margin *= 5) {
      if (isAbove(estimate * (1 + margin))) return this.widened(estimate * (1 + margin), roundOff);
    }
    return this.widened(roundOff.norm, roundOff);
  }

  private widened(shift: number, roundOff: RoundOffScale): number {
    return shift * (1 + this.x.slack) + this.unit * roundOff.norm;
  }

  /** v ← weight · G⁻¹ M G⁻ᵀ v. */
  private apply(weight: number, matrix: SparseMatrix, v: Float64Array): void {
    this.x.factor.solveUpper(v);
    multiply(matrix, v).forEach((entry, i) => (v[i] = weight * entry));
    this.x.factor.solveLower(v);
  }

  /** An output's matrix may couple unknowns that the operator does not. */
  private factorizerFor(matrix: SparseMatrix): Factorizer {
    const fitting = [this.factorizer, this.wider].find((candidate) =>
      candidate?.shared.holds(matrix),
    );
    return fitting ?? (this.wider = new Factorizer([this.x.matrix, matrix]));
  }
}

/** The matrix with these blocks, row by row. */
function twoByTwo(blocks: readonly (SparseMatrix | undefined)[]): SparseMatrix {
  const n = Math.max(...blocks.map((block) => block?.rows ?? 0));
  const count = blocks.reduce((sum, block) => sum + (block?.values.length ?? 0), 0);
  const [rows, columns, values] = [
    new Int32Array(count),
    new Int32Array(count),
    new Float64Array(count),
  ];
  let start = 0;
  blocks.forEach((block, place) => {
    if (block === undefined) return;
    rows.set(
      rowIndices(block).map((i) => i + n * (place >> 1)),
      start,
    );
    columns.set(
      block.column.map((j) => j + n * (place & 1)),
      start,
    );
    values.set(block.values, start);
    start += block.values.length;
  });
  return fromTriplets(2 * n, 2 * n, rows, columns, values);
}
