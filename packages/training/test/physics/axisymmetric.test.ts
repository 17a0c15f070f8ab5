import { simulate } from '@ritz/studies';
import { expect, test } from 'vitest';
import { survey } from '../../src/survey.ts';
import { verify } from '../../src/verify.ts';
import { build, outputsAt, trained } from './documents.ts';

const round = (box, outline, physics, outputs, more = '') =>
  build(`
box: ${box}
geometry: { regions: { body: { outline: ${outline} } } }
mesh: { size: 0.25, grading: 1 }
physics: { type: diffusion, axisymmetric: true, ${physics} }
outputs: ${outputs}
training: { samples: 30, tolerance: 1e-5 }
${more}`);
const ROD = '{ rectangle: [[0, 0], [R, 0.5]], boundary: { right: skin, left: axis } }';

test("a heated rod has its parabola, and its volume and area are a cylinder's", () => {
  const system = round(
    '{ R: [0.5, 1.5], k: [1, 4] }',
    ROD,
    'conductivity: k, source: 8, boundaries: { skin: { transfer: 3, ambient: 20 } }',
    `{ core: { value: u, at: [0, 0.25] }, T: { mean: u }, V: { integral: 1 }, A: { integral: 1, over: skin } }`,
  );
  const model = trained(system);
  const [R, k] = [1.4, 2];
  const { outputs, guarantee } = model.answers.solve({ parameters: { R, k } });
  const skin = 20 + (4 * R) / 3;
  const exact = {
    core: skin + (2 * R ** 2) / k,
    T: skin + R ** 2 / k,
    V: 0.5 * Math.PI * R ** 2,
    A: Math.PI * R,
  };
  for (const [name, value] of Object.entries(exact))
    expect(outputs[name].value).toBeCloseTo(value, 7);
  expect([guarantee, model.model.stability.method]).toEqual(['rigorous', 'subdomain-tensors']);
});

test('a shell whose radii both move has its logarithm, and runs in time within its bounds', () => {
  const model = trained(
    round(
      '{ a: [0.8, 1.2], b: [1.7, 2.5] }',
      '{ rectangle: [[a, 0], [b, 0.25]], boundary: { left: bore, right: skin } }',
      'capacity: 1, boundaries: { bore: { flux: 1 }, skin: { value: 0 } }',
      '{ T: { mean: u, over: bore } }',
      'time: { step: 0.1 }',
    ),
  );
  const { T } = model.answers.solve({ parameters: { a: 0.8, b: 2.4 } }).outputs;
  expect(T.value).toBeCloseTo(0.8 * Math.log(3), 3);
  expect(verify(model, { count: 2 }).withinBounds).toBe(true);
});

test("a cylinder cools at the rate of the Bessel function's first zero", () => {
  const system = round(
    '{ R: [1, 1] }',
    ROD,
    'capacity: 2, boundaries: { skin: { value: 0 } }',
    '{ T: { mean: u } }',
    'time: { step: 0.1, initial: 1 - x^2 }',
  );
  const { values } = simulate(trained(system).answers, {
    parameters: { R: 1 },
    step: 0.1,
    steps: 15,
  }).outputs.T;
  expect(Math.sqrt(20 * (values[13] / values[14] - 1))).toBeCloseTo(2.404826, 3);
});

test('a cone that opens keeps every term of its mass positive, and the axis takes no condition', () => {
  const system = round(
    '{ R: [0.6, 1.4], r: [0.2, 0.5] }',
    '[[0, 0], [R, 0], [r, 0.7], [0, 0.7]]',
    'capacity: 1, source: -6, boundaries: { otherwise: { value: x^2 + y^2 } }',
    '{ V: { integral: 1 }, T: { value: u, at: [0, 0.3] }, E: { integral: (u - x^2 - y^2)^2 } }',
    'time: { step: 0.1 }',
  );
  const { V, T, E } = outputsAt(system, [1.3, 0.25]);
  expect(V).toBeCloseTo(((0.7 * Math.PI) / 3) * (1.3 ** 2 + 1.3 * 0.25 + 0.25 ** 2), 10);
  expect([T, E]).toEqual([expect.closeTo(0.09, 10), expect.closeTo(0, 10)]);
  expect(survey(system)).toMatchObject({
    guarantee: 'rigorous',
    stability: { method: 'subdomain-tensors' },
  });
});

test('a bore that opens in just a sliver of the box is no axis, and a point that moves there is refused', () => {
  const bump = 'max(0, a - 1.98) * (2 - a) * 2000';
  const tube = (inner, outputs) =>
    round(
      '{ a: [1, 2] }',
      `{ rectangle: [["${inner}", 0], [1, 0.25]] }`,
      'reaction: 1, boundaries: { otherwise: { flux: 1 } }',
      outputs,
    );
  // The reaction takes all that enters: by the bore, the skin and both ends.
  const { heat } = outputsAt(tube(bump, '{ heat: { integral: u } }'), [1.99]);
  expect(heat).toBeCloseTo(2 * Math.PI * (0.25 * (0.2 + 1) + 1 - 0.2 ** 2), 9);
  expect(() => tube(0, `{ T: { value: u, at: ["0.5 + ${bump}", 0.1] } }`)).toThrow('moves past');
});

test("a disc's controlled value is free at its centre, and zero at its rim", () => {
  const { control, mesh } = round(
    '{ R: [1, 1] }',
    '{ rectangle: [[0, 0], [R, 0.5]], boundary: { bottom: disc } }',
    'reaction: 1, control: { type: dirichlet, over: disc, penalty: 0.1, cost: cost }',
    '{ cost: { misfit: L2, target: 1 } }',
  );
  const radii = Array.from(control.unknowns, (node) => mesh.points[2 * node]);
  expect(Math.min(...radii)).toBe(0);
  expect(Math.max(...radii)).toBeLessThan(0.99);
});

test.each([
  ['{ rectangle: [[R - 1, 0], [2, 1]] }', 'reaction: 1', '{}', /reaches x = -0.5 when R = 0.5/],
  [ROD, 'boundaries: { axis: { value: 1 } }', '{}', /axis.*takes no condition/],
  [ROD, 'reaction: 1', '{ T: { mean: u, over: axis } }', /no area/],
  [ROD, 'reaction: 1, diffusion: 1, conductivity: 1', '{}', /another name/],
])('%s with %s and %s is refused', (outline, physics, outputs, message) => {
  expect(() => round('{ R: [0.5, 1.5] }', outline, physics, outputs)).toThrow(message);
});
