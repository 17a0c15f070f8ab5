import { BLOCK, multiply, multiplyCompensated, norm, Panel } from '@ritz/linalg';
import type { FullModel } from '../full/full-model.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { PreparedVector } from '../prepare/prepared-system.ts';
import type { Basis } from './basis.ts';

/** The full-size vectors that a sum of terms gives to a residual. More come as a basis grows. */
export interface Columns {
  readonly mostCount: number;
  /** The basis that they are images of, if every term is symmetric. */
  readonly symmetricOn?: Basis;
  count(): number;
  write(k: number, column: Float64Array): void;
  /** The products of w with the first `count` columns. */
  row(w: Float64Array, count: number): ArrayLike<number>;
  /** Bounds, in the dual norm, the round-off in column k and in its compensated products with a unit vector. */
  roundOff(k: number): number;
}

/** The columns from `first` on, a few at a time, in the model's scratch space. */
export function* blocksOf(
  { size, scratch }: FullModel,
  columns: Columns,
  first: number,
): Generator<Float64Array[]> {
  for (let k = first; k < columns.count(); k += BLOCK) {
    yield Array.from({ length: Math.min(columns.count() - k, BLOCK) }, (_, j) => {
      const column = scratch.subarray(j * size, (j + 1) * size);
      columns.write(k + j, column);
      return column;
    });
  }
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
  const { compensatedUnit = Infinity } = full.innerProduct;
  const units = terms.map(({ roundings = Infinity }) =>
    Math.min(full.system.unit, compensatedUnit + (roundings * Number.EPSILON) / 2),
  );
  const products = units.map((unit) => (unit < full.system.unit ? multiplyCompensated : multiply));
  return {
    mostCount: terms.length * basis.mostSize,
    symmetricOn: terms.every((term) => term.matrix === term.transposed) ? basis : undefined,
    count: () => terms.length * basis.size,
    write: (k, column) =>
      products[k % terms.length](terms[k % terms.length][forward], vectorOf(k), column),
    row: (w, count) => {
      const image = full.scratch.subarray(0, full.size);
      const dots = terms.map((term, q) =>
        basis.dots(products[q](term[backward], w, image), 0, count / terms.length),
      );
      return Array.from(
        { length: count },
        (_, k) => dots[k % terms.length][Math.floor(k / terms.length)],
      );
    },
    roundOff: (k) => {
      const scale = terms[k % terms.length].roundOff;
      return (
        units[k % terms.length] * Math.sqrt(scale.norm) * normOfProducts(scale.roots, vectorOf(k))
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
    write: (k, column) => column.set(terms[k].vector),
    row: (w, count) => panel.dots(w, 0, count),
    roundOff: (k) => full.system.unit * full.innerProduct.dualNormOfMagnitude(terms[k].magnitude),
  };
}

function normOfProducts(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i] * (a[i] * b[i]);
  return sum > 1e-280 && sum < 1e280 ? Math.sqrt(sum) : norm(a.map((entry, i) => entry * b[i]));
}
