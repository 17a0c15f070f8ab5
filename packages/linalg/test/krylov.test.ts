import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  boundLargestEigenvalue,
  fromTriplets,
  Gmres,
  multiply,
  norm,
  randomStart,
  resident,
  seededRandom,
  speedUpProducts,
  withThreads,
} from '../src/index.ts';

const N = 2000;
const scaleBy = (spectrum) => (x) => spectrum.forEach((value, i) => (x[i] *= value));

test.each([
  ['even', (i) => i / (N - 1)],
  ['of both signs', (i) => (2 * i) / (N - 1) - 1],
  ['fading', (i) => 1 / (i + 1)],
  ['of two values', (i) => i % 2],
  ['all equal', () => 1],
])('bounds the largest of eigenvalues that are %s', (_, eigenvalue) => {
  const spectrum = Float64Array.from({ length: N }, (_, i) => eigenvalue(i));
  const bound = boundLargestEigenvalue(N, scaleBy(spectrum), 1.2);
  expect(bound).toBeGreaterThanOrEqual(1);
  expect(bound).toBeLessThanOrEqual(1.2 + 1e-12);
});

test('bounds an eigenvalue whose vector the start all but misses', () => {
  const start = randomStart(N);
  const hidden = new Float64Array(N);
  hidden.set([start[1] + 1e-9, -start[0]]);
  const length = norm(hidden);
  const spectrum = Float64Array.from({ length: N }, (_, i) => (i < 2 ? 1 : i / N));
  const apply = (x) => {
    const along = (hidden[0] * x[0] + hidden[1] * x[1]) / length ** 2;
    scaleBy(spectrum)(x);
    for (const i of [0, 1]) x[i] += 0.3 * along * hidden[i];
  };
  expect(boundLargestEigenvalue(N, apply, 1.2)).toBeGreaterThanOrEqual(1.3);
});

test('gives no bound where it cannot prove one, or else the one that is known', () => {
  const apply = scaleBy(Float64Array.from({ length: N }, (_, i) => 1e-6 - i / N));
  expect(boundLargestEigenvalue(N, apply, 1.2)).toBeUndefined();
  expect(boundLargestEigenvalue(N, () => {}, 1.2, 1.1)).toBe(1.1);
});

test.each([3, 30])('GMRES reports its true residual after %d steps', (steps) => {
  const random = seededRandom(3);
  const a = Matrix.rand(30, 30, { random }).sub(0.5).add(Matrix.eye(30).mul(3));
  const b = Matrix.rand(30, 1, { random });
  const x = Float64Array.from(b.getColumn(0));
  const image = (v) => a.mmul(Matrix.columnVector([...v]));
  const share = new Gmres(30, steps).solve((v) => v.set(image(v).getColumn(0)), x, Boolean);
  expect(Matrix.sub(b, image(x)).norm() / b.norm()).toBeCloseTo(share, 12);
  if (steps === 30)
    solve(a, b)
      .getColumn(0)
      .forEach((entry, i) => expect(x[i]).toBeCloseTo(entry, 10));
  else expect(share).toBeLessThan(0.3);
});

test('products in the kernels’ memory are the dense ones, on threads too', () => {
  const random = seededRandom(5);
  const dense = Matrix.rand(700, 650, { random }).sub(0.3);
  const entries = dense
    .to2DArray()
    .flatMap((row, i) =>
      row.flatMap((value, j) =>
        value > 0 && i % 50 > 0 ? [[i, j, value]] : (dense.set(i, j, 0), []),
      ),
    );
  const a = fromTriplets(700, 650, ...[0, 1, 2].map((k) => entries.map((entry) => entry[k])));
  const x = randomStart(650);
  const expected = dense.mmul(Matrix.columnVector([...x])).getColumn(0);
  const expectProduct = (matrix, factor) =>
    multiply(matrix, x).forEach((entry, i) => expect(entry).toBeCloseTo(factor * expected[i], 11));
  withThreads(2, () => {
    const copy = resident(a);
    speedUpProducts([a]);
    copy.values.forEach((value, k) => (copy.values[k] = 2 * value));
    expectProduct(a, 1);
    expectProduct(copy, 2);
  });
});
