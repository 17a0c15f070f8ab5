// The blocks of a saddle point's operator, each as a sum of its own.
import { InputError } from '@ritz/errors';
import { evaluate, type Expression } from '@ritz/expression';
import { linearCombination, multiply, submatrix, type SparseMatrix } from '@ritz/linalg';
import { Factorizer } from '../full/factorizer.ts';
import { InnerProduct } from '../full/inner-product.ts';
import type { PreparedMatrix, PreparedSystem } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';
import { metricOf } from './eigen-range.ts';
import type { AffineForm } from './form-bound.ts';
import { Unproved } from './unproved.ts';

/** One block of a term. */
export interface Part extends Pick<PreparedMatrix, 'matrix' | 'magnitude'> {
  readonly coefficient: Expression;
}

export function scaledMatrix(factor: number, matrix: SparseMatrix): SparseMatrix {
  return { ...matrix, values: matrix.values.map((entry) => factor * entry) };
}

export function magnitudeOf(matrix: SparseMatrix): SparseMatrix {
  return { ...matrix, values: matrix.values.map(Math.abs) };
}

/** Terms that do not reach the block are left out. */
export function partsOf<Term extends Part>(
  terms: readonly Term[],
  rows: Int32Array,
  columns: Int32Array,
  sign = 1,
): (Part & { readonly whole: Term })[] {
  // A submatrix is a view of arrays as long as the whole one's.
  const block = (factor: number, matrix: SparseMatrix): SparseMatrix => {
    const own = submatrix(matrix, rows, columns);
    return scaledMatrix(factor, { ...own, column: own.column.slice() });
  };
  return terms
    .map((whole) => ({
      whole,
      coefficient: whole.coefficient,
      matrix: block(sign, whole.matrix),
      magnitude: block(1, whole.magnitude),
    }))
    .filter(({ matrix }) => matrix.values.length > 0);
}

export function sumOf(parts: readonly Part[], theta: ArrayLike<number>): SparseMatrix {
  const weighted = parts.map(({ matrix }, q) => [theta[q], matrix] as const);
  return linearCombination(weighted.filter(([weight], q) => weight !== 0 || q === 0));
}

export function sumAt(parts: readonly Part[], point: Point): SparseMatrix {
  return sumOf(
    parts,
    parts.map(({ coefficient }) => evaluate(coefficient, point)),
  );
}

/** The rounding unit of a sum of the system's terms, whose rows may be longer than any term's. */
export function unitOf({ unit }: PreparedSystem, ...matrices: SparseMatrix[]): number {
  const longest = ({ rowStart }: SparseMatrix): number =>
    rowStart.reduce((most, start, i) => Math.max(most, start - (rowStart[i - 1] ?? 0)), 0);
  return matrices.reduce((sum, matrix) => sum + (longest(matrix) * Number.EPSILON) / 2, unit);
}

/** A definite matrix with its factor and its round-off. `name` is for the reason if it is not definite. */
export function gramOf(
  system: PreparedSystem,
  matrix: SparseMatrix,
  name: string,
  kernel: readonly Float64Array[] = [],
): InnerProduct {
  const own = { innerProduct: matrix, innerProductGiven: true, unit: unitOf(system, matrix) };
  try {
    return new InnerProduct({ ...system, ...own }, new Factorizer([matrix]), kernel);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new Unproved(
      `${name} is not definite at the centre of the box, or is nearly singular`,
      true,
    );
  }
}

/** A sum of symmetric parts, beside a definite matrix. */
export function sparseForm(
  system: PreparedSystem,
  name: string,
  parts: readonly Part[],
  gram: InnerProduct,
): AffineForm {
  const unit = unitOf(system, linearCombination(parts.map(({ magnitude }) => [1, magnitude])));
  return {
    name,
    metric: metricOf(gram),
    terms: parts.map(({ coefficient, magnitude }) => ({
      coefficient,
      rounding: unit * gram.roundOffScale(magnitude).norm,
    })),
    sum: (theta) => {
      const matrix = sumOf(parts, theta);
      return (x) => multiply(matrix, x);
    },
  };
}
