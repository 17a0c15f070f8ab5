import { largestMagnitude } from './vector.ts';

/** Beside entries of up to 1, this is nothing, and its square does not underflow. */
const NEGLIGIBLE = 1e-40;
const MOST_SWEEPS_FOR_EACH = 30;

/**
 * All eigenvalues of a small symmetric matrix, and any of its eigenvectors. Reflections make it
 * tridiagonal, and shifted QR steps diagonal. Both are recorded, so a vector costs n² and not n³.
 */
export class SymmetricEigen {
  /** Descending. */
  values: number[] = [];
  private order = 0;
  private matrix: Float64Array = new Float64Array();
  private places: number[] = [];
  /** For each rotation: the first of its two rows, its cosine and its sine. */
  private rotations = new Float64Array(96);
  private recorded = 0;

  /** The matrix is stored by rows. Its lower triangle is read and overwritten, and `vector` needs it. */
  decompose(matrix: Float64Array, order: number): this {
    [this.matrix, this.order, this.recorded] = [matrix, order, 0];
    let scale = 0;
    for (let i = 0; i < order; i++)
      scale = Math.max(scale, largestMagnitude(matrix.subarray(i * order), i + 1));
    for (let i = 0; i < order && scale > 0; i++)
      for (let at = i * order; at <= i * order + i; at++) matrix[at] /= scale;
    const [diagonal, beside] = [0, 1].map(() => new Float64Array(order));
    const work = new Float64Array(order);
    for (let i = order - 1; i > 0; i--) beside[i - 1] = this.reflect(i, work);
    for (let i = 0; i < order; i++) diagonal[i] = matrix[i * order + i];
    this.diagonalise(diagonal, beside);
    this.places = Array.from(diagonal.keys()).sort((a, b) => diagonal[b] - diagonal[a]);
    this.values = this.places.map((i) => scale * diagonal[i]);
    return this;
  }

  /** That of `values[k]`. The vectors are orthonormal, those of equal values too. */
  vector(k: number): Float64Array {
    const { matrix, order, rotations } = this;
    const x = new Float64Array(order);
    x[this.places[k]] = 1;
    for (let at = this.recorded - 3; at >= 0; at -= 3) {
      const i = rotations[at] | 0;
      const first = x[i];
      const second = x[i + 1];
      x[i] = rotations[at + 1] * first - rotations[at + 2] * second;
      x[i + 1] = rotations[at + 2] * first + rotations[at + 1] * second;
    }
    for (let i = 1; i < order; i++) {
      let along = 0;
      for (let j = 0; j < i; j++) along += matrix[i * order + j] * x[j];
      for (let j = 0; j < i; j++) x[j] -= along * matrix[i * order + j];
    }
    return x;
  }

  /** Clears row i but for the entry beside its diagonal, which it gives. The row keeps v, of I − v vᵀ. */
  private reflect(i: number, p: Float64Array): number {
    const { matrix, order } = this;
    const v = matrix.subarray(i * order, i * order + i);
    let square = 0;
    for (let j = 0; j < i; j++) square += v[j] * v[j];
    if (square < NEGLIGIBLE * NEGLIGIBLE) {
      v.fill(0);
      return 0;
    }
    const entry = (v[i - 1] > 0 ? -1 : 1) * Math.sqrt(square);
    const factor = 1 / Math.sqrt(square - entry * v[i - 1]);
    v[i - 1] -= entry;
    for (let j = 0; j < i; j++) v[j] *= factor;
    for (let j = 0; j < i; j++) {
      const own = v[j];
      let sum = 0;
      let at = j * order;
      for (let k = 0; k < j; k++, at++) {
        sum += matrix[at] * v[k];
        p[k] += matrix[at] * own;
      }
      p[j] = sum + matrix[at] * own;
    }
    let half = 0;
    for (let j = 0; j < i; j++) half += (p[j] * v[j]) / 2;
    for (let j = 0; j < i; j++) {
      const ofV = v[j];
      const ofP = (p[j] -= half * ofV);
      for (let k = 0, at = j * order; k <= j; k++, at++) matrix[at] -= ofV * p[k] + ofP * v[k];
    }
    return entry;
  }

  private diagonalise(diagonal: Float64Array, beside: Float64Array): void {
    const isSplit = (i: number): boolean =>
      !(
        Math.abs(beside[i]) >
        Number.EPSILON * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1])) + NEGLIGIBLE
      );
    for (let last = this.order - 1, sweeps = 0; last > 0;) {
      let first = last;
      while (first > 0 && !isSplit(first - 1)) first--;
      if (first < last && sweeps++ < MOST_SWEEPS_FOR_EACH)
        this.sweep(diagonal, beside, first, last);
      else [last, sweeps] = [last - 1, 0];
    }
  }

  /** One QR step with Wilkinson's shift, which chases a bulge from the first row to the last. */
  private sweep(d: Float64Array, e: Float64Array, first: number, last: number): void {
    if (this.recorded + 3 * this.order > this.rotations.length) {
      const larger = new Float64Array(2 * this.recorded + 3 * this.order);
      larger.set(this.rotations);
      this.rotations = larger;
    }
    const { rotations } = this;
    const half = (d[last - 1] - d[last]) / 2;
    const square = e[last - 1] * e[last - 1];
    const shift = d[last] - square / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + square));
    let kept = d[first] - shift;
    let bulge = e[first];
    let at = this.recorded;
    for (let i = first; i < last; i++) {
      const length = Math.sqrt(kept * kept + bulge * bulge);
      const cosine = length > 0 ? kept / length : 1;
      const sine = length > 0 ? bulge / length : 0;
      if (i > first) e[i - 1] = length;
      const mixed = sine * (d[i + 1] - d[i]) + 2 * cosine * e[i];
      d[i] += sine * mixed;
      d[i + 1] -= sine * mixed;
      kept = e[i] = cosine * mixed - e[i];
      if (i + 1 < last) {
        bulge = sine * e[i + 1];
        e[i + 1] *= cosine;
      }
      rotations[at++] = i;
      rotations[at++] = cosine;
      rotations[at++] = sine;
    }
    this.recorded = at;
  }
}
