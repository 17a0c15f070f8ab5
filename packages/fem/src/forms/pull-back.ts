import type { AffineMap } from '@ritz/mesh';
import type { Algebra } from '../algebra/algebra.ts';
import { toPolynomial } from '../algebra/convert.ts';
import {
  constantOf,
  difference,
  dot,
  monomial,
  product,
  scale,
  sum,
  type Polynomial,
} from '../algebra/polynomial.ts';

type Matrix = readonly (readonly Polynomial[])[];

/** A piece's map x = J x̂ + shift, in the algebra. */
export class PullBack {
  readonly determinant: Polynomial;
  /** det J · J⁻ᵀ, which carries a facet's normal times its area. */
  readonly cofactors: Matrix;
  /** J⁻ᵀ, which carries gradients. */
  readonly inverseTranspose: Matrix;
  /** Whether it depends on the parameters. */
  readonly moves: boolean;
  private readonly linear: Matrix;
  private readonly shift: readonly Polynomial[];

  constructor(
    private readonly algebra: Algebra,
    map: AffineMap,
  ) {
    this.linear = map.linear.map((row) => row.map((entry) => toPolynomial(algebra, entry)));
    this.shift = map.shift.map((entry) => toPolynomial(algebra, entry));
    this.moves = [...this.linear.flat(), ...this.shift].some((p) => constantOf(p) === undefined);
    // Kept whole, entries cancel against the determinant, and their squares lose no digits.
    const entries = this.linear.map((row) => row.map((entry) => algebra.whole(entry)));
    this.cofactors = entries.map((row, i) => row.map((_, j) => cofactor(entries, i, j)));
    this.determinant = algebra.whole(dot(entries[0], this.cofactors[0]));
    const inverse = algebra.reciprocal(this.determinant);
    this.inverseTranspose = this.cofactors.map((row) => row.map((c) => product(c, inverse)));
  }

  place(reference: readonly Polynomial[]): Polynomial[] {
    return this.linear.map((row, i) => sum(dot(row, reference), this.shift[i]));
  }

  /** Whether it stretches every direction alike. */
  isSimilarity(): boolean {
    const rows = this.linear;
    const square = dot(rows[0], rows[0]);
    return rows.every((a, i) =>
      rows.every((b, j) => {
        const excess = i === j ? difference(dot(a, b), square) : dot(a, b);
        return this.algebra.expand(excess).size === 0;
      }),
    );
  }
}

function cofactor(m: Matrix, i: number, j: number): Polynomial {
  if (m.length === 2) return scale(i === j ? 1 : -1, m[1 - i][1 - j]);
  const at = (di: number, dj: number): Polynomial => m[(i + di) % 3][(j + dj) % 3];
  return sum(product(at(1, 1), at(2, 2)), product(monomial(-1), at(1, 2), at(2, 1)));
}
