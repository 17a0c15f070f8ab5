import { Matrix, QrDecomposition, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { allocateColumns } from '../src/index.ts';

const entries = (rows, columns) =>
  Matrix.from1DArray(
    rows,
    columns,
    Array.from({ length: rows * columns }, (_, k) => Math.sin(k * k + 1)),
  );

function expectNear(vector, expected) {
  expected.forEach((entry, i) => expect(vector[i]).toBeCloseTo(entry, 9));
}

test.each([1, 5, 8, 13])(
  'multiplies and solves with %d columns, in room that was used before',
  (size) => {
    const { a, x, y } = allocateColumns({ a: [20, 20, true] }, { x: 20, y: 20 });
    a.clear(20);
    for (let j = 0; j < 20; j++) a.push(x.fill(NaN));
    const matrix = entries(size, size);
    a.clear(size);
    for (let j = 0; j < size; j++) {
      x.set(matrix.getColumn(j));
      expect(a.push(x, -1)).toBeCloseTo(
        matrix.getColumn(j).reduce((sum, own) => sum + Math.abs(own), 0),
        12,
      );
    }
    matrix.neg();
    const given = entries(size, 1);
    x.set(given.to1DArray());
    const sum = matrix.mmul(given).add(given);
    expect(a.lengthOf(y, a.multiply(x, y, x))).toBeCloseTo(sum.norm(), 12);
    expectNear(y, sum.to1DArray());
    a.dots(x, y);
    expectNear(y, matrix.transpose().mmul(given).to1DArray());
    expect(a.factor()).toBe(true);
    a.solve(x);
    expectNear(x, solve(matrix, given).to1DArray());
  },
);

test.each([1, 1e-170, 1e170])(
  'sweeps columns of size %d into the triangle of their QR',
  (scale) => {
    const matrix = entries(21, 6);
    const triangle = new QrDecomposition(matrix).upperTriangularMatrix;
    const { axes, x, shares } = allocateColumns({ axes: [21, 6] }, { x: 21, shares: 6 });
    axes.clear(21);
    for (let j = 0; j < 6; j++) {
      x.set(matrix.getColumn(j).map((entry) => scale * entry));
      shares[j] = axes.sweep(x, shares);
      axes.push(x, 1 / shares[j]);
      expectNear(
        shares.map((share) => Math.abs(share / scale)),
        triangle.getColumn(j).map(Math.abs),
      );
    }
  },
);
