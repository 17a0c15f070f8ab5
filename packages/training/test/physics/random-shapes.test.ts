import { expect, test } from 'vitest';
import { expectAffineSum, expectTrueBounds, randomProblem } from './random-problems.ts';

test('a random shape has the terms of direct assembly, and true bounds', () => {
  const problem = randomProblem({ seed: 1, element: 'P1', core: 'triangle' });
  expectAffineSum(problem);
  expect(expectTrueBounds(problem)).toBe('subdomain-tensors');
});
