import { expect, test } from 'vitest';
import { expectAffineSum, expectTrueBounds, randomProblem } from './random-problems.ts';

test.each([
  { seed: 2, element: 'P2', core: 'triangle' },
  { seed: 3, element: 'P1', core: 'disc' },
  { seed: 4, element: 'P1', core: 'ellipse' },
  { seed: 5, element: 'P2', core: 'triangle', flow: true },
  { seed: 6, element: 'P1', core: 'triangle', solid: true, flow: true },
  { seed: 7, element: 'P2', core: 'triangle', solid: true },
])('%j has the terms of direct assembly, and true bounds', (options) => {
  const problem = randomProblem(options);
  expectAffineSum(problem);
  const method = expectTrueBounds(problem);
  if (!options.flow) expect(method).toBe('subdomain-tensors');
});
