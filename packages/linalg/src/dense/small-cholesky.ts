/** S = L Lᵀ for a small symmetric matrix, which is stored by rows. Only its lower triangle is read. */
export class SmallCholesky {
  private order = 0;
  private readonly lower: Float64Array;

  constructor(mostOrder: number) {
    this.lower = new Float64Array(mostOrder * mostOrder);
  }

  /** False as soon as a pivot is not positive and finite. */
  factor(matrix: Float64Array, order: number): boolean {
    const { lower } = this;
    this.order = order;
    for (let i = 0; i < order; i++) {
      const row = lower.subarray(i * order, i * order + i);
      row.set(matrix.subarray(i * order, i * order + i));
      this.solveLower(row, i);
      let pivot = matrix[i * order + i];
      for (let k = 0; k < i; k++) pivot -= row[k] * row[k];
      if (!(pivot > 0 && pivot < Infinity)) return false;
      lower[i * order + i] = Math.sqrt(pivot);
    }
    return true;
  }

  /** x ← L⁻¹ x, in its first `count` entries. */
  solveLower(x: Float64Array, count = this.order): void {
    const { lower, order } = this;
    let i = 0;
    // Four rows at a time share the loads of x.
    for (; i + 4 <= count; i += 4) {
      const a = i * order;
      const b = a + order;
      const c = b + order;
      const d = c + order;
      let p = x[i];
      let q = x[i + 1];
      let r = x[i + 2];
      let s = x[i + 3];
      for (let k = 0; k < i; k++) {
        const known = x[k];
        p -= lower[a + k] * known;
        q -= lower[b + k] * known;
        r -= lower[c + k] * known;
        s -= lower[d + k] * known;
      }
      x[i] = p /= lower[a + i];
      x[i + 1] = q = (q - lower[b + i] * p) / lower[b + i + 1];
      x[i + 2] = r = (r - lower[c + i] * p - lower[c + i + 1] * q) / lower[c + i + 2];
      x[i + 3] =
        (s - lower[d + i] * p - lower[d + i + 1] * q - lower[d + i + 2] * r) / lower[d + i + 3];
    }
    for (; i < count; i++) {
      let rest = x[i];
      for (let k = 0; k < i; k++) rest -= lower[i * order + k] * x[k];
      x[i] = rest / lower[i * order + i];
    }
  }

  /** x ← L⁻ᵀ x. */
  solveUpper(x: Float64Array): void {
    const { lower, order } = this;
    for (let i = order - 1; i >= 0; i--) {
      const known = (x[i] /= lower[i * order + i]);
      for (let k = 0, at = i * order; k < i; k++, at++) x[k] -= lower[at] * known;
    }
  }

  /** x ← S⁻¹ x. */
  solve(x: Float64Array): Float64Array {
    this.solveLower(x);
    this.solveUpper(x);
    return x;
  }

  /** Overwrites the lower triangle of a symmetric B with that of L⁻¹ B L⁻ᵀ. */
  whiten(matrix: Float64Array): void {
    const { order } = this;
    const rows = Array.from({ length: order }, (_, i) => matrix.subarray(i * order));
    for (const row of rows) this.solveLower(row);
    for (let i = 0; i < order; i++) for (let j = 0; j < i; j++) rows[i][j] = rows[j][i];
    rows.forEach((row, i) => this.solveLower(row, i + 1));
  }
}
