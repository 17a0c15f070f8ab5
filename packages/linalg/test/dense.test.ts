import highsLoader from 'highs';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  addScaled,
  DualSimplex,
  Lanczos,
  norm,
  packColumns,
  Panel,
  PartitionedQr,
  RowSurvey,
  seededRandom,
  Workspace,
} from '../src/index.ts';

const uniform = seededRandom(7);
const random = () => 2 * uniform() - 1;
const randomMatrix = (rows, columns) => Matrix.rand(rows, columns, { random });
const randomVector = (length) => Float64Array.from({ length }, random);

describe('Workspace', () => {
  test.each([1, 3])('multiplies every leading block of a staircase of %d terms', (terms) => {
    const heights = [1, 0, 2, 8, 5, 9, 9, 17, 16, 30, 31];
    const columns = heights.flatMap((height) =>
      Array.from({ length: terms }, (_, q) => randomVector(height + q)),
    );
    const matrices = { columns: packColumns(columns), terms, slots: 2 };
    const workspace = new Workspace([matrices]);
    const block = workspace.block(matrices);
    const [theta, x] = [terms, heights.length].map(randomVector);
    for (let size = 0; size <= heights.length; size++) {
      const exact = new Float64Array(workspace.result.length).fill(1);
      columns
        .slice(0, size * terms)
        .forEach((column, k) =>
          addScaled(
            exact.subarray(0, column.length),
            theta[k % terms] * x[(k / terms) | 0],
            column,
          ),
        );
      const expectProduct = (first, prepare, second, add) => {
        workspace.weights.set(first);
        prepare();
        workspace.weights.set(second);
        workspace.result.fill(1);
        add();
        exact.forEach((value, i) => expect(workspace.result[i]).toBeCloseTo(value, 13));
      };
      expectProduct(
        theta,
        () => block.assemble(size),
        x,
        () => block.addAssembled(size),
      );
      expectProduct(
        x,
        () => block.findImages(1, size),
        theta,
        () => block.addImages(1, size),
      );
      const inTwoBands = () => {
        block.addCombined(size, 0, 16, true);
        block.addCombined(size, 16, 40, true);
      };
      expectProduct(
        theta.map(() => 0),
        () => block.assemble(size),
        [...theta, ...x],
        inTwoBands,
      );
      expectProduct([...theta, ...x], inTwoBands, x, () => block.addAssembled(size));
    }
  });

  test.each([true, false])(
    'solves every leading block of an affine system (symmetric: %s)',
    (symmetric) => {
      const n = 27;
      const theta = [0.5, 2, 1, 3, 0.1];
      const terms = theta
        .map(() => randomMatrix(n, n))
        .map((a) => (symmetric ? a.mmul(a.transpose()) : a));
      const packed = packColumns(
        Array.from({ length: n }, (_, j) => terms.map((a) => a.getColumn(j))).flat(),
      );
      const matrices = { columns: packed, terms: theta.length, slots: 0, solved: true };
      const workspace = new Workspace([matrices]);
      const system = workspace.block(matrices);
      const sum = terms.reduce(
        (total, a, q) => total.add(Matrix.mul(a, theta[q])),
        Matrix.zeros(n, n),
      );
      for (let size = 1; size <= n; size++) {
        const b = randomVector(size);
        workspace.weights.set(theta);
        system.assemble(size);
        expect(system.factor(size, symmetric)).toBe(true);
        workspace.result.set(b);
        system.solve(size);
        const exact = solve(
          sum.subMatrix(0, size - 1, 0, size - 1),
          Matrix.columnVector([...b]),
        ).getColumn(0);
        exact.forEach((value, i) => expect(workspace.result[i]).toBeCloseTo(value, 10));
        workspace.weights.set(exact);
        workspace.result.fill(0);
        system.addAssembled(size);
        b.forEach((value, i) => expect(workspace.result[i]).toBeCloseTo(value, 10));
      }
      workspace.weights.fill(0);
      system.assemble(n);
      expect(system.factor(n, symmetric)).toBe(false);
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

const range = (first, end) => Int32Array.from({ length: end - first }, (_, i) => first + i);

test('a survey groups the rows that the same few columns reach', () => {
  const survey = new RowSurvey(1000);
  survey.add(new Float64Array(1000).fill(1, 0, 600));
  survey.add(new Float64Array(1000).fill(-1, 500));
  expect(survey.groups(50)).toEqual([range(0, 500), range(600, 1000)]);
  expect(survey.groups(1000)).toEqual([]);
});

test('a survey joins rows that are too few to repay a group of their own', () => {
  const survey = new RowSurvey(1000);
  // Every column reaches the last half, and five of them reach into the first, in steps of 100.
  for (let k = 0; k < 40; k++) survey.add(new Float64Array(1000).fill(1, 100 * Math.min(k, 5)));
  expect(survey.groups(800)).toEqual([range(0, 500)]);
});

test.each([
  [3, []],
  [20, []],
  [1100, []],
  [20, [range(0, 12), range(12, 20)]],
  [1100, [range(0, 550), range(560, 565), range(600, 1100)]],
])(
  'a growing QR of %d rows stays orthogonal and accounts for what it drops (%#)',
  (rows, groups) => {
    const qr = new PartitionedQr(rows, 60, groups);
    const [seen, columns] = [[], []];
    for (const count of [1, 5, 14, 3, 25]) {
      const vectors = Array.from({ length: count }, (_, k) => {
        const vector = randomVector(rows).map(
          (x) => x * [1, 1e-15, 1e-9, 0, 1e-13][seen.length % 5],
        );
        seen.forEach((other) => other.forEach((x, i) => (vector[i] += k % 2 ? x / 8 : 0)));
        if (k % 4 === 1) vector.fill(0, rows >> 1);
        seen.push(vector);
        return vector;
      });
      const negligible = vectors.map((vector) => 1e-12 * norm(vector));
      columns.push(...qr.extend(vectors, negligible));
    }
    const rank = Math.max(...columns.map(({ coordinates }) => coordinates.length));
    expect(rank).toBeLessThan(Math.min(rows + 1, seen.length));
    // Q is orthogonal if R keeps the length of every sum, also of one that nearly cancels.
    for (const k of seen.keys()) {
      const weights = seen.map((_, j) => (j < k ? -1 / 8 : Number(j === k)));
      const [sum, inR] = [rows, rows].map((length) => new Float64Array(length));
      let slack = 0;
      weights.forEach((weight, j) => {
        const { coordinates, dropped } = columns[j];
        addScaled(sum, weight, seen[j]);
        addScaled(inR.subarray(0, coordinates.length), weight, coordinates);
        slack += Math.abs(weight) * dropped;
        expect(dropped).toBeLessThanOrEqual(1.1e-12 * norm(seen[j]));
      });
      expect(Math.abs(norm(sum) - norm(inR))).toBeLessThanOrEqual(slack);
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
