import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { setUp } from '../src/steady/set-up.ts';
import { eigenvalues, toDense } from './oracle.ts';
import { range, springs, system } from './systems.ts';

it("bounds a soft inclusion's round-off truly, and far more closely than X's own scale does", () => {
  const n = 100;
  const { full } = setUp(
    system({
      parameters: { k: [1e-6, 100, 'log'] },
      operator: [
        [1, springs(n, 0, 5)],
        ['k', springs(n, 5, 9)],
        [1, springs(n, 9)],
      ],
      load: [[1, range(n).map(() => 1)]],
    }),
  );
  const { innerProduct, operator } = full;
  const exact = operator.terms.map(({ roundOff: { roots } }) => {
    const weights = Matrix.diag(Array.from(roots, (root) => root * root));
    return eigenvalues(weights, toDense(innerProduct.matrix)).at(-1);
  });
  operator.terms.forEach(({ roundOff }, q) => expect(roundOff.norm).toBeGreaterThan(exact[q]));
  const soft = operator.terms[1];
  expect(soft.roundOff.norm).toBeLessThan(2.5 * exact[1]);
  expect(innerProduct.roundOffScale(soft.magnitude).norm).toBeGreaterThan(100 * exact[1]);
});
