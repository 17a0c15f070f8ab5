import { multiply, norm, Panel } from '@ritz/linalg';
import type { FullModel } from '../full/full-model.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { PreparedVector } from '../prepare/prepared-system.ts';
import type { Basis } from './basis.ts';

/** The full-size vectors that a sum of terms gives to a residual. More come as a basis grows. */
export interface Columns {
  readonly mostCount: number;
  count(): number;
  /** A new array. */
  column(k: number): Float64Array;
  /** The products of w with the first `count` columns. */
  row(w: Float64Array, count: number): ArrayLike<number>;
  /** Bounds, in the dual norm, the round-off in column k and in its products with a unit vector. */
  roundOff(k: number): number;
}

/** Column j · Q + q is M_q v_j, or M_qᵀ v_j. */
export function matrixColumns(
  full: FullModel,
  terms: readonly MeasuredMatrix[],
  basis: Basis,
  transposed = false,
): Columns {
  const [forward, backward] = transposed
    ? (['transposed', 'matrix'] as const)
    : (['matrix', 'transposed'] as const);
  const vectorOf = (k: number): Float64Array => basis.column(Math.floor(k / terms.length));
  return {
    mostCount: terms.length * basis.mostSize,
    count: () => terms.length * basis.size,
    column: (k) => multiply(terms[k % terms.length][forward], vectorOf(k)),
    row: (w, count) => {
      const products = terms.map((term) =>
        basis.dots(multiply(term[backward], w), 0, count / terms.length),
      );
      return Array.from(
        { length: count },
        (_, k) => products[k % terms.length][Math.floor(k / terms.length)],
      );
    },
    roundOff: (k) => {
      const { roundOff } = terms[k % terms.length];
      return (
        full.system.unit *
        Math.sqrt(roundOff.norm) *
        norm(multiplyEntries(roundOff.roots, vectorOf(k)))
      );
    },
  };
}

export function vectorColumns(full: FullModel, terms: readonly PreparedVector[]): Columns {
  const panel = new Panel(full.size, terms.length);
  for (const { vector } of terms) panel.append(vector);
  return {
    mostCount: terms.length,
    count: () => terms.length,
    column: (k) => terms[k].vector.slice(),
    row: (w, count) => panel.dots(w, 0, count),
    roundOff: (k) => full.system.unit * full.innerProduct.dualNormOfMagnitude(terms[k].magnitude),
  };
}

function multiplyEntries(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}
