import type { Expression } from '@ritz/expression';
import {
  diagonal,
  isSymmetric,
  linearCombination,
  magnitudesOf,
  SharedPattern,
  transpose,
  type SparseMatrix,
} from '@ritz/linalg';
import type { PreparedMatrix } from './prepared-system.ts';

/** Assembly leaves about ε of asymmetry. Anything much larger is part of the problem. */
const ROUND_OFF_ASYMMETRY = 1e-13;

/** The symmetric and skew parts, on one pattern. */
export function splitSymmetric(a: SparseMatrix): { symmetric: SparseMatrix; skew: SparseMatrix } {
  const transposed = transpose(a);
  const pattern = new SharedPattern([a, transposed]);
  const [symmetric, skew] = [0.5, -0.5].map((weight) =>
    pattern.combine([
      [0.5, a],
      [weight, transposed],
    ]),
  );
  return { symmetric, skew };
}

/** S + Sᵀ. */
export function doubledSymmetric(s: SparseMatrix): SparseMatrix {
  return linearCombination([
    [1, s],
    [1, transpose(s)],
  ]);
}

/** A term that is symmetric but for round-off is made so, and the difference goes into its magnitude. */
export function prepareMatrix(
  coefficient: Expression,
  matrix: SparseMatrix,
  unit: number,
): PreparedMatrix {
  if (isSymmetric(matrix)) {
    const magnitude = magnitudesOf(matrix);
    return {
      coefficient,
      matrix,
      transposed: matrix,
      symmetricPart: matrix,
      magnitude,
      roundings: 1,
    };
  }
  const { symmetric: symmetricPart, skew } = splitSymmetric(matrix);
  const { rowStart, column, values } = symmetricPart;
  const roots = diagonal(symmetricPart).map((entry) => Math.sqrt(Math.abs(entry)));
  let symmetric = true;
  for (let i = 0; i < matrix.rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      symmetric &&=
        Math.abs(skew.values[k]) <=
        ROUND_OFF_ASYMMETRY * Math.max(Math.abs(values[k]), roots[i] * roots[column[k]]);
    }
  }
  const skewWeight = symmetric ? 2 / unit : 1;
  const magnitude = {
    ...symmetricPart,
    values: values.map((entry, k) => Math.abs(entry) + skewWeight * Math.abs(skew.values[k])),
  };
  return symmetric
    ? { coefficient, matrix: symmetricPart, transposed: symmetricPart, symmetricPart, magnitude }
    : { coefficient, matrix, transposed: transpose(matrix), symmetricPart, magnitude };
}
