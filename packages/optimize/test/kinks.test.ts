// Problems whose minima are known, and lie on kinks.
import { expect, test } from 'vitest';
import { solve } from './formulas.ts';

const box = (n) => Array(n).fill([-5, 6]);
const ROSEN = 'x1^2 + x2^2 + 2*x3^2 + x4^2 - 5*x1 - 5*x2 - 21*x3 + 7*x4';
const SUZUKI =
  'max(x1^2 + x2^2 + x3^2 + x4^2 + x1 - x2 + x3 - x4 - 8, x1^2 + 2*x2^2 + x3^2 + 2*x4^2 - x1 - x4 - 10, ' +
  '2*x1^2 + x2^2 + x3^2 + 2*x1 - x2 - x4 - 5)';

test.each([
  ['CB2', 'max(x1^2 + x2^4, (2 - x1)^2 + (2 - x2)^2, 2 * exp(x2 - x1))', [], [1, -0.1], 1.9522245],
  ['DEM', 'max(5*x1 + x2, x2 - 5*x1, x1^2 + x2^2 + 4*x2)', [], [1, 1], -3],
  ['LQ', 'max(-x1 - x2, x1^2 + x2^2 - x1 - x2 - 1)', [], [-0.5, -0.5], -Math.SQRT2],
  ['Mifflin', '20 * max(x1^2 + x2^2 - 1, 0) - x1', [], [0.8, 0.6], -1],
  ['Crescent', 'max(x1^2 + (x2 - 1)^2 + x2 - 1, x2 + 1 - x1^2 - (x2 - 1)^2)', [], [-1.5, 2], 0],
  ['Rosen and Suzuki', `${ROSEN} + 10 * max(0, ${SUZUKI})`, [], [0, 0, 0, 0], -44],
  ['the same, as a constraint', ROSEN, [`-${SUZUKI}`], [0, 0, 0, 0], -44],
  ['the same, from outside it', ROSEN, [`-${SUZUKI}`], [4, -3, 5, 5], -44],
  ['a narrow wedge, from its edge', 'x2', ['x2 - 1 - 100 * abs(x1 - 2)'], [2, 0], 1],
  ['a kink that ends on a face', 'abs(x1 - x2) + 0.01 * x2', [], [3, 3], -0.05],
  ['a smooth minimum', 'max((x1 - 1)^2 + 3 * (x2 - x1)^2, -1)', [], [4, -2], 0],
])('%s', (_, objective, atLeastZero, start, least) => {
  const method = atLeastZero.length > 0 ? 'interior-point' : 'newton';
  const formulas = { objective, atLeastZero, start, box: box(start.length) };
  const { status, end } = solve(formulas, { method, hasKinks: true });
  expect(status).toBe('converged');
  expect(Math.abs(end.objective - least)).toBeLessThan(1e-5 * (1 + Math.abs(least)));
});

test('constraints that nothing meets are found to be so', () => {
  const formulas = {
    objective: 'x1',
    atLeastZero: ['-1 - abs(x1) - abs(x2 - 1)'],
    start: [3, 3],
    box: box(2),
  };
  const { status, end } = solve(formulas, { method: 'interior-point', hasKinks: true });
  expect(status).toBe('infeasible');
  expect(end.violation).toBeCloseTo(1, 4);
});
