import { expect, test } from 'vitest';
import { CELL_RULES } from '../../../fem/src/pointwise/cell-rules.ts';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

test.each([2, 3] as const)(
  'the rule of a cell in %i dimensions is exact to degree 5',
  (dimension) => {
    const { points, weights } = CELL_RULES[dimension];
    for (let code = 0; code < 6 ** dimension; code++) {
      const powers = Array.from({ length: dimension }, (_, i) => Math.floor(code / 6 ** i) % 6);
      const degree = powers.reduce((a, b) => a + b);
      if (degree > 5) continue;
      const sum = points.reduce(
        (total, point, q) => total + powers.reduce((own, n, i) => own * point[i] ** n, weights[q]),
        0,
      );
      const exact = powers.reduce((own, n) => own * factorial(n), factorial(dimension));
      expect((sum * factorial(degree + dimension)) / exact).toBeCloseTo(1, 13);
    }
  },
);
