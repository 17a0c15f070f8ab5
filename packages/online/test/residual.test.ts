import { packColumns, seededRandom, Workspace } from '@ritz/linalg';
import { describe, expect, test } from 'vitest';
import { CoefficientTable } from '../src/coefficients.ts';
import { Derivatives } from '../../model/src/derivatives.ts';
import { Residual } from '../src/residual.ts';

const [SIZE, TERMS, A] = [50, 3, 0.7];
const THETA = [1, -A, A * A];
const SLOPES = [0, -1, 2 * A];

/** A triangular factor whose rows have these scales, with x and its derivative. */
function residualOf(rowScale, allowance) {
  const random = seededRandom(1);
  const vector = (length, scale = () => 1) =>
    Float64Array.from({ length }, (_, i) => scale(i) * (random() - 0.5));
  const columns = Array.from({ length: SIZE * TERMS }, (_, k) => vector(k + 1, rowScale));
  const x = { size: SIZE, coordinates: [vector(SIZE), vector(SIZE)] };
  const parameters = [{ name: 'a', min: 0, max: 1, scale: 'linear' }];
  const table = new CoefficientTable(parameters, new Derivatives(1));
  const terms = table.add({ coefficients: ['1', '-a', 'a^2'] });
  const part = {
    factor: packColumns(columns),
    allowance: new Float64Array(columns.length).fill(allowance),
  };
  const residual = new Residual([{ part, terms, x, sign: -1 }]);
  residual.bind(new Workspace(residual.matrices));
  table.evaluate([A], 1);
  const length = (weight) => {
    const y = new Float64Array(columns.length);
    columns
      .slice(0, x.size * TERMS)
      .forEach((column, k) =>
        column.forEach((entry, i) => (y[i] += entry * weight(k % TERMS, Math.floor(k / TERMS)))),
      );
    return Math.hypot(...y);
  };
  const [value, slope] = x.coordinates;
  const exact = () => [
    length((q, j) => THETA[q] * value[j]),
    length((q, j) => THETA[q] * slope[j] + SLOPES[q] * value[j]),
  ];
  return { residual, x, exact };
}

describe.each([
  ['that do not fade', () => 1, 1e-15],
  ['that fade', (i) => 0.7 ** i, 1e-10],
  ['that fade into a high floor', (i) => 0.9 ** i, 1e-2],
  ['that are zero, and then large again', (i) => Number(i < 10 || i > 140), 1e-10],
  ['whose squares underflow', (i) => 1e-200 * 0.9 ** i, 1e-202],
  ['whose squares overflow', (i) => 1e200 * 0.9 ** i, 1e198],
])('a factor with rows %s', (_, rowScale, allowance) => {
  const { residual, x, exact } = residualOf(rowScale, allowance);

  test('gives the length of the whole product, or a trace of the floor more', () => {
    for (x.size = 0; x.size <= SIZE; x.size++) {
      const [length] = exact();
      residual.measure(0, false);
      expect(residual.length).toBeGreaterThanOrEqual(length * (1 - 1e-14));
      expect(residual.length).toBeLessThanOrEqual(length * (1 + 1e-14) + residual.floor / 1000);
    }
  });

  test('gives the same when derivatives follow, and their lengths too', () => {
    for (x.size = 1; x.size <= SIZE; x.size++) {
      residual.measure(0, false);
      const alone = residual.length;
      residual.measure(0, true);
      expect(residual.length).toBe(alone);
      residual.measure(1, true);
      expect(residual.length / exact()[1]).toBeCloseTo(1, 13);
    }
  });
});
