// Sensitivities and adjoints as fields, against differences of full solves.
import { multiply } from '@ritz/linalg';
import { answersOf, fieldToVtu } from '@ritz/operations';
import { describe, expect, test } from 'vitest';
import { coordinate } from '../../problem/test/problems.ts';
import { FullProblem } from '../src/index.ts';
import { prepare } from '../src/prepare/prepare.ts';
import { build, trained } from './physics/documents.ts';
import {
  distance,
  expectEnclosed,
  HEAT,
  loadSlopes,
  named,
  plate,
  POINT,
  slope,
} from './responses.ts';

describe('with convection, on a shape that moves, with a value that a parameter sets', () => {
  const system = plate(
    `outputs: { heat: { mean: u, over: end }, square: { integral: u^2 }, fixed: { constant: a } },
     training: { samples: 30, tolerance: 1e-8, adjointFields: true }`,
    `${HEAT}, convection: [1, 0], boundaries: { wall: { value: b^2 * y } }`,
  );
  const model = trained(system);
  const ask = (fields) =>
    model.answers.field({ parameters: named(system, POINT), fields }, model.field);

  test.each([0, 1])('the sensitivity to parameter %d is within its bound', (k) => {
    const full = new FullProblem(system);
    const truth = slope((point) => full.solve(point).state, POINT, k);
    expectEnclosed(model, POINT, `sensitivity.${'ab'[k]}`, truth);
  });

  test("an output's adjoint is its response to a load at each node", () => {
    const { kept } = prepare(system);
    const truth = loadSlopes(system, POINT, (i) => kept.includes(i));
    for (const name of ['heat', 'square'])
      expectEnclosed(model, POINT, `adjoint.${name}`, truth(name));
  });

  test('they come in the order asked, beside other fields, and in VTU', () => {
    const names = ['adjoint.square', 'state', 'sensitivity.a', 'adjoint.heat'];
    const answer = ask(names);
    expect(Object.keys(answer.fields)).toEqual(names);
    for (const name of names) expect(answer.fields[name]).toEqual(ask([name]).fields[name]);
    expect(fieldToVtu(answer, {})).toMatch(/<PointData>[^]*"sensitivity\.a"[^]*<\/PointData>/);
    expect(ask().others).toEqual([
      'sensitivity.a',
      'sensitivity.b',
      'adjoint.heat',
      'adjoint.square',
    ]);
  });

  test.each([
    [['sensitivity.c'], /unknown parameter/],
    [['adjoint.fixed'], /no output that is linear or quadratic.*heat, square/],
    [['sensitivity.a.stress'], /"stress" has no sensitivity/],
    [Array.from({ length: 17 }, (_, k) => `adjoint.s${k}`), /over 16/],
  ])('refuses fields %#', (fields, message) => expect(() => ask(fields)).toThrow(message));
});

test('a compliant output has an adjoint unasked, and another says how to get its own', () => {
  const system = plate(
    'outputs: { work: { integral: b * (1 + y) * u }, end: { mean: u, over: end } }, training: { samples: 30, tolerance: 1e-8 }',
    HEAT,
  );
  const model = trained(system);
  expect(model.model.outputs[0].compliance).toBeDefined();
  expectEnclosed(model, POINT, 'adjoint.work', loadSlopes(system, POINT, () => true)('work'));
  const query = { parameters: named(system, POINT), fields: ['adjoint.end'] };
  expect(() => model.answers.field(query, model.field)).toThrow('training.adjointFields');
});

test("a misfit's adjoint is within its bound", () => {
  const system = plate(
    `outputs: { miss: { misfit: L2, target: { a: 1.8, b: 1 } } },
     training: { samples: 30, tolerance: 1e-8, adjointFields: true }`,
    HEAT,
  );
  // The target stays as it is while the load changes: the misfit's slope is 2 M (u − z), a load itself.
  const full = new FullProblem(system);
  const [u, z] = [POINT, [1.8, 1]].map((point) => Float64Array.from(full.solve(point).state));
  const load = system.outputs[0].quadratic.map(({ coefficient, matrix }) => ({
    label: '',
    coefficient,
    vector: multiply(
      matrix,
      u.map((x, i) => 2 * (x - z[i])),
    ),
  }));
  const truth = new FullProblem({ ...system, load, outputs: [] }).solve(POINT).state;
  expectEnclosed(trained(system), POINT, 'adjoint.miss', truth);
});

test("in a cell, a misfit's adjoint allows for the error of a request's target", () => {
  // u_i = 1 / (1 + i a), and the misfit is (u_4 − z_4)², so one vector holds every adjoint.
  const diagonal = (...values) =>
    Buffer.from(coordinate('4 4 4', ...values.map((x, i) => `${i + 1} ${i + 1} ${x}`)));
  // A row with only a diagonal would count as prescribed, so the unknowns are coupled by a trifle.
  const trifles = ['1 2', '2 1', '3 4', '4 3'].map((place) => `${place} 1e-12`);
  const coupled = coordinate('4 4 8', '1 1 1', '2 2 1', '3 3 1', '4 4 1', ...trifles);
  const given = build(
    `{ box: { a: [0.1, 5] }, training: { samples: 10, maxSize: 1, adjointFields: true },
       system: { operator: [{ coefficient: 1, matrix: I }, { coefficient: a, matrix: D }], load: [{ coefficient: 1, vector: f }] },
       outputs: { miss: { quadratic: [{ coefficient: 1, matrix: H }] } } }`,
    {
      files: {
        I: Buffer.from(coupled),
        D: diagonal(1, 2, 3, 4),
        H: diagonal(0, 0, 0, 1),
        f: Buffer.from('1 1 1 1'),
      },
    },
  );
  const system = { ...given, outputs: [{ ...given.outputs[0], target: [0.1] }] };
  const { model, field } = trained(system);
  const parameters = model.parameters.map((own) => ({ ...own, whole: { min: 0.1, max: 9 } }));
  const query = { parameters: { a: 0.1 }, targets: { miss: { a: 5 } }, fields: ['adjoint.miss'] };
  const { values, bounds } = answersOf('id', { ...model, parameters }).field(query, field).fields[
    'adjoint.miss'
  ];
  const error = Math.abs(values[3] - (2 * (1 / 1.4 - 1 / 21)) / 1.4);
  expect(error).toBeGreaterThan(1e-3);
  expect(error).toBeLessThan(bounds[3]);
});

test("a flow's velocity and pressure have their own sensitivities and adjoints", () => {
  const system = plate(
    'outputs: { lift: { integral: x * y * u } }, training: { samples: 30, tolerance: 1e-7, adjointFields: true }',
    'type: stokes, viscosity: b, force: [y^2, x], boundaries: { end: { traction: [0, 0] }, otherwise: { velocity: [0, 0] } }',
  );
  const model = trained(system);
  const full = new FullProblem(system);
  const truth = slope((point) => full.solve(point).state, POINT, 0);
  expectEnclosed(model, POINT, 'sensitivity.a.state', truth);
  const load = system.outputs[0].linear;
  const adjoint = new FullProblem({ ...system, load, outputs: [] }).solve(POINT).state;
  const ask = (name) =>
    model.answers.field({ parameters: named(system, POINT), fields: [name] }, model.field).fields[
      name
    ];
  const { kept } = prepare(system);
  expectEnclosed(
    model,
    POINT,
    'adjoint.lift.state',
    Array.from(adjoint, (x, i) => (kept.includes(i) ? x : 0)),
  );
  expect(ask('sensitivity.a')).toEqual(ask('sensitivity.a.velocity'));
  expect([ask('adjoint.lift').components, ask('sensitivity.a.pressure').components]).toEqual([
    2, 1,
  ]);
});

test("a displacement's sensitivity allows for the stretching of the body, and then says estimate", () => {
  // Each axis is pulled freely: ux = x / b and uy = −0.3 y / b, with x = a times its share of the length.
  const system = build(`{ box: { a: [1, 2], b: [0.5, 3] }, mesh: { size: 0.9, grading: 1 },
    geometry: { regions: { body: { outline: { rectangle: [[0, 0], [a, 1]], boundary: { left: wall, right: end, bottom: floor } } } } },
    physics: { type: elasticity, plane: stress, modulus: b, poisson: 0.3,
      boundaries: { wall: symmetry, floor: symmetry, end: { traction: [1, 0] } } },
    training: { samples: 20 } }`);
  const { answers, field } = trained(system);
  const [a, b] = POINT;
  for (const [name, guarantee, exact] of [
    ['sensitivity.a', 'estimate', (x, axis) => (axis === 0 ? x / a / b : 0)],
    ['sensitivity.b', 'rigorous', (x, axis) => ((axis === 0 ? -1 : 0.3) * x) / b ** 2],
  ]) {
    const answer = answers.field({ parameters: { a, b }, fields: [name] }, field);
    expect(answer.guarantee).toBe(guarantee);
    const truth = answer.mesh.points.map((x, k) => exact(x, k % 2));
    expect(distance(answer.fields[name].values, truth)).toBeLessThan(1e-9);
  }
});
