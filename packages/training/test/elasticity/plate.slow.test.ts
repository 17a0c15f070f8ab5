import { fileURLToPath } from 'node:url';
import { buildSystem } from '@ritz/problem';
import { readExample } from '@ritz/problem/document';
import { expect, test } from 'vitest';
import { boxCorners } from '../../../problem/test/shapes.ts';
import { verify } from '../../src/index.ts';
import { named } from '../oracle.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';

const examples = fileURLToPath(new URL('../../../../examples', import.meta.url));

test('plate-with-hole meets the reference values of the manual, with true bounds', async () => {
  const subject = trained(buildSystem(await readExample(examples, 'plate-with-hole')));
  const { system, model, answers } = subject;
  expect(model).toMatchObject({
    guarantee: 'rigorous',
    training: { converged: true, warnings: [] },
  });
  for (const [point, stretch, stress] of [
    [[20, 20, 0.3], 0.0526632, 336.0],
    [[10, 30, 0.2], 0.0568653, 816.7],
    [[30, 10, 0.4], 0.0496158, 178.0],
  ]) {
    const { outputs } = answers.solve({ parameters: named(system, point) });
    const gap = ({ value, bound }, wanted) => (Math.abs(value - wanted) + bound) / wanted;
    expect(gap(outputs.stretch, stretch)).toBeLessThan(0.002);
    expect(gap(outputs.hole_stress, stress)).toBeLessThan(0.02);
  }
  const points = boxCorners(system).map((corner) => named(system, corner));
  expect(verify(subject, { points }).withinBounds).toBe(true);
  expect(verify(subject, { count: 5, size: 3 }).withinBounds).toBe(true);
});

test("a thick tube under pressure has Lamé's solution, and its gradient within the bound", () => {
  const { system, answers, model } = trained(
    build(`
box: { inner: [1, 2], wall: [0.5, 2] }
geometry:
  regions:
    tube:
      outline:
        { rectangle: [[inner, 0], [inner + wall, 0.2]], boundary: { left: bore, top: ends, bottom: ends } }
mesh: { size: 0.05, grading: 1 }
physics:
  { type: elasticity, axisymmetric: true, modulus: 1000, poisson: 0.3, boundaries: { ends: symmetry, bore: { pressure: 2 } } }
outputs:
  swell: { mean: ux, over: bore }
  hoop: { value: szz, at: [inner, 0.1] }
training: { tolerance: 1e-3 }`),
  );
  expect(model.training.warnings).toEqual([]);
  const [a, b] = [1.2, 2.9];
  const { swell, hoop } = answers.gradient({ parameters: { inner: a, wall: b - a } }).outputs;
  expect(
    swell.value / ((1.3 * 2 * a * (0.4 * a * a + b * b)) / (1000 * (b * b - a * a))),
  ).toBeCloseTo(1, 4);
  expect(hoop.value / ((2 * (a * a + b * b)) / (b * b - a * a))).toBeCloseTo(1, 2);
  const [above, below] = [1e-4, -1e-4].map((step) => outputsAt(system, [a + step, b - a]).swell);
  const { value, bound } = swell.gradient.inner;
  expect(Math.abs(value - (above - below) / 2e-4)).toBeLessThan(bound + 1e-9);
  expect(bound).toBeLessThan(1e-3 * value);
});
