// The coercivity bound with a contact, and round an axis, against a dense eigenvalue.
import { evaluate } from '@ritz/expression';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { prepare } from '../../src/prepare/prepare.ts';
import { toDense } from '../oracle.ts';
import { build, trained } from './documents.ts';

// The inner part is held by its contact alone, unless it has a condition of its own.
test.each([
  ['a contact', '[0.01, 10]', '', ''],
  ['a contact round an axis', '[0.01, 10]', 'axisymmetric: true,', ''],
  ['a contact that opens', '[0, 10]', 'axisymmetric: true,', 'core: { transfer: 0.1 },'],
  ['convection across a contact', '[0.5, 2]', 'convection: [0.1, 0],', ''],
])('%s has a true lower bound of α on a shape that moves', (_, range, physics, boundaries) => {
  const system = build(`
box: { h: ${range}, w: [0.6, 1.4], k: [0.5, 3] }
geometry:
  regions:
    inner: { outline: [[0.1, 0], { to: [w, 0] }, { to: [1, 1], boundary: joint }, { to: [0.1, 1] }, { to: [0.1, 0], boundary: core }] }
    outer: { outline: [[w, 0], { to: [2, 0] }, { to: [2, 1], boundary: skin }, { to: [1, 1] }] }
mesh: { size: 0.7, grading: 1 }
physics: { type: diffusion, element: P1, ${physics} regions: { inner: { conductivity: k, source: 1 } },
  boundaries: { ${boundaries} joint: { contact: h }, skin: { value: 0 } } }
training: { samples: 30, maxSize: 3, maxCells: 1 }`);
  const { answers } = trained(system);
  const { operator, innerProduct } = prepare(system);
  const root = inverse(new CholeskyDecomposition(toDense(innerProduct)).lowerTriangularMatrix);
  const terms = operator.map((term) =>
    root.mmul(toDense(term.symmetricPart)).mmul(root.transpose()),
  );
  const shares = Array.from({ length: 27 }, (_, n) => {
    const point = system.parameters.map(
      ({ min, max }, i) => min + (max - min) * [0, 0.3, 1][Math.floor(n / 3 ** i) % 3],
    );
    const sum = terms
      .map((term, q) => Matrix.mul(term, evaluate(operator[q].coefficient, point)))
      .reduce((a, b) => a.add(b));
    const { realEigenvalues } = new EigenvalueDecomposition(sum, { assumeSymmetric: true });
    const [h, w, k] = point;
    const { stability } = answers.errorBound({ parameters: { h, w, k } });
    return stability.lower / Math.min(...realEigenvalues);
  });
  expect(Math.max(...shares)).toBeLessThanOrEqual(1);
  expect(Math.max(...shares)).toBeGreaterThan(0.3);
  expect(Math.min(...shares)).toBeGreaterThan(0);
});
