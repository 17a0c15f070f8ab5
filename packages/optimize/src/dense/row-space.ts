import { dot, norm } from '@ritz/linalg';
import { identity, combineRows, times, type Matrix, type Vector } from './matrix.ts';

/** A = L Q for a wide matrix of full rank, the rows of Q being orthonormal. */
export class RowSpace {
  private readonly lower: Vector[] = [];
  private readonly basis: Vector[] = [];

  constructor(
    rows: Matrix,
    private readonly width: number,
  ) {
    for (const row of rows) this.lower.push(extend(this.basis, row));
  }

  /** The shortest x with A x = b. */
  shortest(b: Vector): number[] {
    const y: number[] = [];
    this.lower.forEach((row, i) => y.push((b[i] - dot(y, row)) / row[i]));
    return combineRows(this.basis, y, this.width);
  }

  /** The y that brings Aᵀ y nearest to x. */
  fit(x: Vector): number[] {
    const y = times(this.basis, x);
    for (let i = y.length - 1; i >= 0; i--) {
      y[i] /= this.lower[i][i];
      for (let j = 0; j < i; j++) y[j] -= this.lower[i][j] * y[i];
    }
    return y;
  }

  /** An orthonormal basis of the vectors with A x = 0. */
  nullSpace(): Matrix {
    const basis = [...this.basis];
    const axes = identity(this.width);
    while (basis.length < this.width) {
      const covered = axes.map((_, i) => basis.reduce((sum, row) => sum + row[i] ** 2, 0));
      extend(basis, axes[covered.indexOf(Math.min(...covered))]);
    }
    return basis.slice(this.basis.length);
  }
}

/** Gram-Schmidt, twice. It gives the vector's coordinates in the longer basis. */
function extend(basis: Vector[], vector: Vector): Vector {
  const rest = [...vector];
  const coordinates = basis.map(() => 0);
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((row, k) => {
      const share = dot(row, rest);
      coordinates[k] += share;
      for (let i = 0; i < rest.length; i++) rest[i] -= share * row[i];
    });
  }
  const length = norm(rest);
  basis.push(rest.map((entry) => entry / length));
  return [...coordinates, length];
}
