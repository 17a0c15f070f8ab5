import { expect, it } from 'vitest';
import { solve } from './formulas.ts';
import { PROBLEMS } from './hock-schittkowski.ts';

function expectOptimum(number, method) {
  const problem = PROBLEMS[number];
  const { status, end } = solve(problem, { method });
  expect({ status, violation: end.violation }).toEqual({ status: 'converged', violation: 0 });
  expect(Math.abs(end.objective / problem.optimum - 1)).toBeLessThan(1e-6);
}

it.each(Object.keys(PROBLEMS).filter((number) => number !== '108'))(
  'the interior-point method solves problem %s',
  (number) => expectOptimum(number, 'interior-point'),
);

it('problem 108 ends at a local optimum: the largest hexagon of diameter 1', () => {
  // Graham, "The largest small hexagon", gives its area.
  const { status, end } = solve(PROBLEMS[108], { method: 'interior-point' });
  expect({ status, violation: end.violation }).toEqual({ status: 'converged', violation: 0 });
  expect(end.objective).toBeCloseTo(-0.674981, 5);
});
