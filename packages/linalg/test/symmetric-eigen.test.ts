import { EigenvalueDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { seededRandom, SmallCholesky, SymmetricEigen } from '../src/index.ts';

const random = seededRandom(1);
const flat = (matrix) => Float64Array.from(matrix.to1DArray());

function withValues(values) {
  const { length } = values;
  const q = new QrDecomposition(Matrix.rand(length, length, { random })).orthogonalMatrix;
  return q.mmul(Matrix.diag(values)).mmul(q.transpose());
}

test.each([
  [[3]],
  [[0, 0]],
  [[5, 5, 5, 2, 2, 0, 0, -1]],
  [[1e-200, 3e-201, 1e-230]],
  [Array.from({ length: 30 }, (_, k) => 1e150 * 0.1 ** k)],
])('finds the eigenvalues %j, with orthonormal vectors', (values) => {
  const scale = values[0] || 1;
  const matrix = withValues(values);
  const eigen = new SymmetricEigen().decompose(flat(matrix), values.length);
  const vectors = new Matrix(values.map((_, k) => [...eigen.vector(k)]));
  const diagonal = vectors.mmul(matrix).mmul(vectors.transpose());
  values.forEach((value, k) => expect(eigen.values[k] / scale).toBeCloseTo(value / scale, 13));
  expect(diagonal.sub(Matrix.diag(values)).abs().max()).toBeLessThan(1e-13 * scale);
  const products = vectors.mmul(vectors.transpose());
  expect(products.sub(Matrix.eye(values.length)).abs().max()).toBeLessThan(1e-13);
});

test('a small Cholesky factor solves, reduces a pencil, and refuses an indefinite matrix', () => {
  const values = [9, 8, 7, 6, 5, 4, 3, 2, 1.5, 1];
  const [a, b] = [withValues(values), withValues(values)];
  const cholesky = new SmallCholesky(12);
  expect(cholesky.factor(flat(withValues([2, 1, -1e-9])), 3)).toBe(false);
  expect(cholesky.factor(flat(a), 10)).toBe(true);
  const solved = new Matrix(
    b.to2DArray().map((row) => [...cholesky.solve(Float64Array.from(row))]),
  );
  expect(solved.mmul(a).sub(b).abs().max()).toBeLessThan(1e-13);
  const reduced = flat(b);
  cholesky.whiten(reduced);
  const expected = new EigenvalueDecomposition(solved).realEigenvalues.sort((x, y) => y - x);
  new SymmetricEigen()
    .decompose(reduced, 10)
    .values.forEach((value, k) => expect(value).toBeCloseTo(expected[k], 11));
});
