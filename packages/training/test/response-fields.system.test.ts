// Sensitivities and adjoints in cells, in time, under control and at kinks.
import { expect, test } from 'vitest';
import { FullProblem } from '../src/index.ts';
import { prepare } from '../src/prepare/prepare.ts';
import { trained } from './physics/documents.ts';
import {
  distance,
  expectEnclosed,
  HEAT,
  largest,
  loadSlopes,
  named,
  plate,
  POINT,
  slope,
} from './responses.ts';

const fieldOf = ({ system, answers, field }, name, point = POINT, size = undefined) =>
  answers.field({ parameters: named(system, point), fields: [name], size }, field).fields[name];

function expectAtNodes({ values, bounds }, truth) {
  const slack = 1e-8 * largest(truth);
  expect(Math.max(...truth.map((x, i) => Math.abs(x - values[i]) - bounds[i]))).toBeLessThan(slack);
}

function truthsOf(system, point, output) {
  const [full, { kept }] = [new FullProblem(system), prepare(system)];
  return {
    'sensitivity.a': slope((own) => full.solve(own).state, point, 0),
    'sensitivity.b': slope((own) => full.solve(own).state, point, 1),
    [`adjoint.${output}`]: loadSlopes(system, point, (i) => kept.includes(i))(output),
  };
}

test('each cell of a model has its own', () => {
  const system = plate(
    'outputs: { heat: { mean: u, over: end } }, training: { samples: 30, maxSize: 2, maxCells: 4, adjointFields: true }',
    `${HEAT}, boundaries: { wall: { value: b^2 * y } }`,
  );
  const model = trained(system);
  const points = [
    [1.05, 0.6],
    [1.9, 2.8],
  ];
  expect(new Set(points.map((point) => model.answers.surrogate.cellAt(point))).size).toBe(2);
  for (const point of points) {
    for (const [name, truth] of Object.entries(truthsOf(system, point, 'heat'))) {
      const own = fieldOf(model, name, point);
      expectAtNodes(own, truth);
      expect(distance(own.values, truth), name).toBeLessThan(0.3 * largest(truth));
    }
  }
});

test('a model in time gives those of its steady state, also where a given value has a kink', () => {
  const system = plate(
    `time: { step: 0.1 }, training: { samples: 30, tolerance: 1e-8, adjointFields: true },
     outputs: { top: { max: u }, flow: { quantity: heat-flow, over: wall }, heat: { mean: u, over: end } }`,
    `${HEAT}, capacity: 1, boundaries: { wall: { value: "max(b, 1) * y" } }`,
  );
  const model = trained(system);
  for (const [name, truth] of Object.entries(truthsOf(system, POINT, 'heat')))
    expectEnclosed(model, POINT, name, truth);
  const full = new FullProblem(system);
  for (const side of [-1e-9, 1e-9]) {
    const [here, there] = [0, side].map((own) => [...full.solve([1.3, 1 + 1e3 * own]).state]);
    const truth = there.map((x, i) => (x - here[i]) / (1e3 * side));
    const { values, bounds } = fieldOf(model, 'sensitivity.b', [1.3, 1]);
    expectAtNodes({ values, bounds: bounds.map((bound) => bound + 1e-5) }, truth);
  }
  const { others } = model.answers.field({ parameters: named(system, POINT) }, model.field);
  expect(others).toEqual(['sensitivity.a', 'sensitivity.b', 'adjoint.flow', 'adjoint.heat']);
  expect(() => fieldOf(model, 'adjoint.top')).toThrow(/include flow, heat$/);
});

// With no source and a target of 1, `sum` is a multiple of the optimality system's load, as the cost is.
test.each([
  ['neumann', ', source: 1 + y'],
  ['dirichlet', ', source: 1 + y'],
  ['neumann', ''],
])('under a %s control%s, an adjoint is the response to a load on the state', (type, source) => {
  const system = plate(
    `outputs: { cost: { misfit: L2, target: 1 }, sum: { integral: u }, top: { max: u } },
     training: { samples: 30, tolerance: 1e-7, adjointFields: true }`,
    `type: diffusion, element: P1${source}, boundaries: { end: { transfer: b } },
     control: { type: ${type}, over: wall, penalty: 0.1, cost: cost }`,
  );
  const model = trained(system);
  expect(model.model.outputs[1].compliance === undefined).toBe(source !== '');
  const nodes = system.mesh.pieces.length;
  const held = new Set([...system.prescribed.unknowns, ...system.control.unknowns]);
  const slopes = loadSlopes(system, POINT, (i) => !held.has(i));
  const full = new FullProblem(system);
  const truths = {
    'adjoint.cost': slopes('cost'),
    'adjoint.sum': slopes('sum'),
    'sensitivity.a.state': slope((own) => full.solve(own).state, POINT, 0),
    state: [...full.solve(POINT).state],
  };
  for (const [name, all] of Object.entries(truths)) {
    const truth = all.slice(0, nodes);
    for (const size of [1, 2, undefined]) expectAtNodes(fieldOf(model, name, POINT, size), truth);
    expect(distance(fieldOf(model, name).values, truth), name).toBeLessThan(1e-4 * largest(truth));
  }
  for (const size of [1, 2, undefined]) {
    const { top } = model.answers.solve({ parameters: named(system, POINT), size }).outputs;
    expect(Math.abs(top.value - Math.max(...truths.state.slice(0, nodes)))).toBeLessThan(top.bound);
  }
  expect(() => fieldOf(model, 'adjoint.cost.control')).toThrow(/has no adjoint.* are state$/);
  const earlier = { ...model, field: { ...model.field, cost: undefined } };
  expect(() => fieldOf(earlier, 'adjoint.cost')).toThrow(/train it/);
});
