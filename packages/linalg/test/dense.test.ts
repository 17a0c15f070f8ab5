import highsLoader from 'highs';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  DualSimplex,
  GrowingQr,
  Lanczos,
  norm,
  packColumns,
  Panel,
  seededRandom,
  Workspace,
} from '../src/index.ts';

const uniform = seededRandom(7);
const random = () => 2 * uniform() - 1;
const randomMatrix = (rows, columns) => Matrix.rand(rows, columns, { random });
const randomVector = (length) => Float64Array.from({ length }, random);

describe('Workspace', () => {
  test('multiplies every leading block of a staircase', () => {
    const columns = [1, 0, 2, 2, 5, 5, 6, 9, 9, 10, 11].map(randomVector);
    const packed = packColumns(columns);
    const workspace = new Workspace([packed], []);
    const block = workspace.block(packed);
    workspace.weights.set(randomVector(columns.length));
    for (let count = 0; count <= columns.length; count++) {
      for (let rows = 0; rows <= block.height(count); rows++) {
        workspace.result.fill(1);
        block.multiplyAdd(count, rows);
        for (let i = 0; i < rows; i++) {
          const exact = columns
            .slice(0, count)
            .reduce((sum, column, k) => sum + (column[i] ?? 0) * workspace.weights[k], 1);
          expect(workspace.result[i]).toBeCloseTo(exact, 13);
        }
      }
    }
  });

  test.each([true, false])(
    'solves every leading block of an affine system (symmetric: %s)',
    (symmetric) => {
      const n = 15;
      const theta = [0.5, 2, 1, 3, 0.1];
      const terms = theta
        .map(() => randomMatrix(n, n))
        .map((a) => (symmetric ? a.mmul(a.transpose()) : a));
      const packed = packColumns(
        Array.from({ length: n }, (_, j) => terms.map((a) => a.getColumn(j))).flat(),
      );
      const workspace = new Workspace([], [packed]);
      const system = workspace.system(packed, theta.length, symmetric);
      const sum = terms.reduce(
        (total, a, q) => total.add(Matrix.mul(a, theta[q])),
        Matrix.zeros(n, n),
      );
      for (let size = 1; size <= n; size++) {
        const b = randomVector(size);
        workspace.weights.set(theta);
        expect(system.factor(size)).toBe(true);
        workspace.result.set(b);
        system.solve();
        const exact = solve(
          sum.subMatrix(0, size - 1, 0, size - 1),
          Matrix.columnVector([...b]),
        ).getColumn(0);
        exact.forEach((value, i) => expect(workspace.result[i]).toBeCloseTo(value, 10));
      }
      workspace.weights.fill(0);
      expect(system.factor(n)).toBe(false);
    },
  );
});

test('a panel sums a million equal products without drift', () => {
  const panel = new Panel(1e6, 1);
  panel.append(new Float64Array(1e6).fill(0.1));
  expect(Math.abs(panel.dots(new Float64Array(1e6).fill(1))[0] / 1e5 - 1)).toBeLessThan(
    4 * Number.EPSILON,
  );
});

test.each([3, 20, 1100])(
  'a growing QR of %d rows stays orthogonal and accounts for what it drops',
  (rows) => {
    const qr = new GrowingQr(rows, 60);
    const seen = [];
    for (const count of [1, 5, 14, 3, 25]) {
      const vectors = Array.from({ length: count }, (_, k) => {
        const vector = randomVector(rows).map(
          (x) => x * [1, 1e-15, 1e-9, 0, 1e-13][seen.length % 5],
        );
        seen.forEach((other) => other.forEach((x, i) => (vector[i] += k % 2 ? x / 8 : 0)));
        seen.push(vector);
        return vector;
      });
      qr.extend(
        vectors,
        vectors.map((vector) => 1e-12 * norm(vector)),
      ).forEach(({ coordinates, dropped }, k) => {
        const remainder = qr.addCombination(
          vectors[k].map((x) => -x),
          coordinates,
        );
        expect(norm(remainder)).toBeLessThanOrEqual(dropped + 2e-15 * norm(vectors[k]));
      });
    }
    expect(qr.size).toBeLessThan(Math.min(rows + 1, seen.length));
    for (let k = 0; k < qr.size; k++) {
      qr.dots(qr.column(k)).forEach((product, j) =>
        expect(product).toBeCloseTo(j === k ? 1 : 0, 13),
      );
    }
  },
);

test.each([1, 2, 40])('Lanczos finds the largest eigenpair at order %d', (n) => {
  const half = randomMatrix(n, n);
  const a = Matrix.add(half, half.transpose());
  const image = (x) => a.mmul(Matrix.columnVector([...x])).getColumn(0);
  const { value, vector } = new Lanczos(n).largest((x) => x.set(image(x)), 1e-14);
  expect(value).toBeCloseTo(Math.max(...new EigenvalueDecomposition(a).realEigenvalues), 10);
  image(vector).forEach((entry, i) => expect(entry).toBeCloseTo(value * vector[i], 5));
  expect(norm(vector)).toBeCloseTo(1, 12);
});

test('the dual simplex reaches the optimum that HiGHS finds', async () => {
  const highs = await highsLoader();
  const sum = (row) =>
    [...row].map((x, q) => `${x < 0 ? '-' : '+'} ${Math.abs(x)} y${q}`).join(' ');
  for (let trial = 0; trial < 60; trial++) {
    const n = 1 + (trial % 9);
    const inside = randomVector(n);
    const [lower, upper] = [-1, 1].map((side) => inside.map((x) => x + side * uniform()));
    const rows = Array.from({ length: 1 + trial }, () => randomVector(n));
    const limits = rows.map((row) =>
      row.reduce((total, x, q) => total + x * inside[q], -0.1 * uniform()),
    );
    const cost = randomVector(n);
    const multipliers = new DualSimplex({ lower, upper, rows, limits }).solve(cost);
    const reduced = cost.map((c, q) =>
      rows.reduce((rest, row, m) => rest - multipliers[m] * row[q], c),
    );
    const dual =
      reduced.reduce((total, d, q) => total + Math.min(d * lower[q], d * upper[q]), 0) +
      limits.reduce((total, limit, m) => total + limit * multipliers[m], 0);
    const { ObjectiveValue } = highs.solve(
      [
        'Minimize',
        ` obj: ${sum(cost)}`,
        'Subject To',
        ...rows.map((row, m) => ` c${m}: ${sum(row)} >= ${limits[m]}`),
        'Bounds',
        ...[...lower].map((low, q) => ` ${low} <= y${q} <= ${upper[q]}`),
        'End',
      ].join('\n'),
    );
    expect(Math.min(...multipliers)).toBeGreaterThanOrEqual(0);
    expect(dual).toBeCloseTo(ObjectiveValue, 6);
  }
});
