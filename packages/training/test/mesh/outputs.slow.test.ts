// Each kind of output, against a closed form or a published value.
import { describe, expect, test } from 'vitest';
import { expectWithinThree, modelOf } from './models.ts';

const { PI, sqrt, tanh, cosh } = Math;

/** Two rods with a reaction k, whose joint has a contact h. The left end is held at 1. */
function rods({ a, k, h }) {
  const m = sqrt(k);
  const beyond = 1 / (1 / h + 1 / (m * tanh(m * a)));
  const flow = (0.5 * m * (m * tanh(m) + beyond)) / (m + beyond * tanh(m));
  return { flow: -flow, resistance: 1 / flow };
}

/** The torsion of an a × 1 rectangle, at its centre. */
function peak({ a }) {
  let sum = 1 / 8;
  for (let n = 1; n < 40; n += 2)
    sum -= (4 * (2 - (n % 4))) / (n * PI) ** 3 / cosh((n * PI * a) / 2);
  return { peak: sum };
}

const CASES = {
  'a heat flow through a contact, and an expression of it': {
    keys: `
box: { a: [1, 2], k: [4, 16], h: [1, 10] }
geometry:
  regions:
    first: { outline: { rectangle: [[0, 0], [1, 0.5]], boundary: { left: hot, right: joint } } }
    second: { outline: { rectangle: [[1, 0], [1 + a, 0.5]] } }
mesh: { size: 0.4, MORE }
physics: { type: diffusion, reaction: k, boundaries: { hot: { value: 1 }, joint: { contact: h } } }
outputs: { flow: { quantity: heat-flow, over: hot }, resistance: { expression: -1 / flow } }`,
    rows: [
      { a: 1.2, k: 5, h: 3 },
      { a: 1.9, k: 14, h: 8 },
    ].map((point) => [point, rods(point)]),
    tolerance: 1e-5,
  },
  'a maximum': {
    keys: `
geometry: { regions: { bar: { outline: { rectangle: [[0, 0], [a, 1]] } } } }
mesh: { size: 0.3, MORE }
physics: { type: diffusion, source: 1, boundaries: { otherwise: { value: 0 } } }
outputs: { peak: { max: u } }`,
    rows: [{ a: 1.1 }, { a: 1.8 }].map((point) => [point, peak(point)]),
    tolerance: 1e-4,
  },
  'a stress at a hole': {
    keys: `
box: { a: [10, 30], b: [10, 30], poisson: [0.2, 0.4] }
geometry:
  regions:
    plate:
      outline:
        - [a, 0]
        - { to: [100, 0], boundary: mirror }
        - { to: [100, 100], boundary: pulled }
        - [0, 100]
        - { to: [0, b], boundary: mirror }
        - { to: [a, 0], centre: [0, 0], axes: [a, b] }
mesh: { size: 25, curveAngle: 8, MORE }
physics:
  type: elasticity
  plane: stress
  modulus: 210000
  poisson: poisson
  boundaries: { mirror: symmetry, pulled: { traction: [100, 0] } }
outputs: { stretch: { mean: ux, over: pulled }, stress: { value: sxx, at: [0, b] } }
training: { tolerance: 1e-3, maxSize: 60 }`,
    rows: [
      [
        { a: 20, b: 20, poisson: 0.3 },
        { stretch: 0.0526632, stress: 336.0 },
      ],
      [
        { a: 10, b: 30, poisson: 0.2 },
        { stretch: 0.0568653, stress: 816.7 },
      ],
      [
        { a: 30, b: 10, poisson: 0.4 },
        { stretch: 0.0496158, stress: 178.0 },
      ],
    ],
    tolerance: 5e-3,
  },
  'the frequencies of NAFEMS FV32': {
    keys: `
box: { length: [9, 11] }
geometry:
  regions:
    plate:
      outline: [[0, -2.5], [length, -0.5], [length, 0.5], [0, 2.5], { to: [0, -2.5], boundary: root }]
mesh: { size: 2, MORE }
physics:
  { type: elasticity, plane: stress, modulus: 200e9, poisson: 0.3, density: 8000, boundaries: { root: clamped } }
outputs: { f1: { frequency: 1 }, f4: { frequency: 4 } }
training: { tolerance: 1e-4 }`,
    rows: [[{ length: 10 }, { f1: 44.617, f4: 245.99 }]],
    tolerance: 5e-4,
  },
};

describe.each(Object.entries(CASES))('%s', (_, { keys, rows, tolerance }) => {
  const answered = async (more) => {
    const { answers, warnings } = await modelOf(keys.replace('MORE', more));
    const all = rows.flatMap(([parameters, truths]) =>
      Object.entries(truths).map(([name, truth]) => ({
        ...answers.solve({ parameters }).outputs[name],
        truth,
        name,
      })),
    );
    expect(warnings.filter((text) => /mesh/.test(text))).toEqual([]);
    return all;
  };

  test('has an estimate within three of its error', async () => {
    for (const { value, meshError, truth, name } of await answered('estimateError: true'))
      expectWithinThree(meshError, value - truth, name);
  });

  test('is refined to its tolerance', async () => {
    for (const { value, truth, name } of await answered(`tolerance: ${tolerance}`))
      expect(Math.abs(value / truth - 1), name).toBeLessThan(tolerance);
  });
});

describe.each([
  ['in a plane', '', 'plane: stress,', '[0, -1]'],
  ['in a solid', 'extrude: [{ thickness: 1, cells: 1 }]', '', '[0, -1, 0]'],
])('%s', (_, extrude, plane, force) => {
  const singular = async (keys) => {
    const { answers } = await modelOf(`${keys}\ntraining: { tolerance: 0.01, maxSize: 8 }`);
    const { outputs } = answers.solve({ parameters: { a: 1.5 } });
    return Object.keys(outputs).filter((name) => outputs[name].singular);
  };

  test.each([
    ['sharp', '[1, 1]', ['stress']],
    ['rounded', '[1.4, 1], { to: [1, 1.4], centre: [1.4, 1.4] }', []],
  ])('the largest stress in a %s corner', async (_, corner, expected) => {
    const found = await singular(`
geometry:
  regions:
    angle:
      outline: [[0, 0], [1 + 2 * a, 0], { to: [1 + 2 * a, 1], boundary: tip }, ${corner}, [1, 2], [0, 2]]
    foot: { outline: { rectangle: [[0, 2], [1, 3]], boundary: { top: wall } } }
  ${extrude}
mesh: { size: 0.7, grading: 1, curveAngle: 25, estimateError: true }
physics:
  { type: elasticity, ${plane} modulus: 1, poisson: 0.3, boundaries: { wall: clamped, tip: { force: ${force} } } }
outputs: { stress: { max: sxx + syy, over: angle }, sag: { mean: uy, over: tip } }`);
    expect(found).toEqual(expected);
  });

  test('the heat flow between touching boundaries of different values', async () => {
    const found = await singular(`
geometry:
  regions: { block: { outline: { rectangle: [[0, 0], [a, 1]], boundary: { left: hot, top: cold } } } }
  ${extrude}
mesh: { size: 0.4, estimateError: true }
physics: { type: diffusion, boundaries: { hot: { value: 400 }, cold: { value: 300 } } }
outputs: { flow: { quantity: heat-flow, over: hot }, mean: { mean: u } }`);
    expect(found).toEqual(['flow']);
  });
});
