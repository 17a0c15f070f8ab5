import { UNDERFLOW } from '@ritz/expression';
import { sumOfMagnitudes } from '@ritz/linalg';
import type { Terms } from '../coefficients.ts';
import type { ResidualPart } from '../reduced-model.ts';

/** Vᵀ S V for a symmetric sum S or for one of its derivatives, with the error of each entry. */
export class ProjectedSum {
  size = 0;
  /** By rows, `size` to a row. */
  readonly matrix: Float64Array;
  /** Entry (i, j) errs by at most errors[i] + errors[j], the rounding of products with it included. */
  readonly errors: Float64Array;
  /** Bounds S in X. */
  norm = 0;
  /** The derivative that was last assembled, and the pencil's move then. */
  d = 0;
  move = -1;

  constructor(
    private readonly sum: {
      readonly terms: Terms;
      readonly part: ResidualPart;
      /** Of the terms, and of their columns. */
      readonly norms: Float64Array;
      readonly columnNorms: Float64Array;
    },
    private readonly whole: number,
    private readonly normFactor: number,
  ) {
    this.matrix = new Float64Array(whole * whole);
    this.errors = new Float64Array(whole);
  }

  assemble(d: number, size: number): void {
    const { matrix, errors, whole } = this;
    const { terms, part, norms, columnNorms } = this.sum;
    const { count, table } = terms;
    const { values } = part.projection;
    const rounding = (count + 2 * size + 16) * Number.EPSILON;
    this.d = d;
    this.size = size;
    this.norm = terms.weightedMagnitude(d, norms);
    matrix.fill(0, 0, size * size);
    for (let i = 0; i < size; i++) {
      let error = terms.remainder[d];
      for (let q = 0, at = terms.start(d); q < count; q++, at++) {
        const theta = table.values[at];
        const k = i * count + q;
        error +=
          Math.abs(theta) * (part.allowance[k] + rounding * columnNorms[k]) +
          table.errors[at] * columnNorms[k];
        if (theta === 0) continue;
        for (let j = 0, from = k * whole, to = i * size; j <= i; j++)
          matrix[to++] += theta * values[from++];
      }
      errors[i] = this.normFactor * error + UNDERFLOW;
      for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
    }
  }

  times(x: Float64Array): Float64Array {
    const { matrix, size } = this;
    const image = new Float64Array(size);
    for (let i = 0, at = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += matrix[at++] * x[j];
      image[i] = sum;
    }
    return image;
  }

  /** Σ errors_j |x_j|. */
  floor(x: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < this.size; j++) sum += this.errors[j] * Math.abs(x[j]);
    return sum;
  }

  /** How far the computed xᵀ `times`(z) may be from (V x)ᵀ S (V z). */
  doubt(x: Float64Array, z: Float64Array): number {
    return sumOfMagnitudes(x) * this.floor(z) + sumOfMagnitudes(z) * this.floor(x);
  }
}
