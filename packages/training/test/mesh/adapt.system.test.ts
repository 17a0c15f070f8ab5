import { buildSystem } from '@ritz/problem';
import { describe, expect, test } from 'vitest';
import { SQUARE, writeGmsh } from '../../../mesh/test/gmsh-files.ts';
import { FullProblem, Training, verifyModel } from '../../src/index.ts';
import { planCells, WHOLE } from '../../src/local/plan.ts';
import { adapt } from '../../src/mesh/adapt.ts';
import { halved } from '../../src/mesh/comparison.ts';
import { isAffordable } from '../../src/mesh/cost.ts';
import { estimateMeshError } from '../../src/mesh/estimate.ts';
import { standIn } from '../../src/mesh/stand-in.ts';
import { replay } from '../../src/mesh/refinement.ts';
import { disc, discIntegral, ELL, ellIntegral, rod, rodIntegral, sourceOf } from './models.ts';
import { expectWithinThree, freshPoints, modelOf, opened } from './models.ts';

const CYLINDER = disc('extrude: [{ thickness: 1, cells: 1 }]');
const ell = (mesh) =>
  `${ELL}\nmesh: { size: 0.8, grading: 1, ${mesh} }\noutputs: { s: { integral: u } }`;

function expectWithin(model, tolerance, exact) {
  expect(model.warnings).toEqual([]);
  for (const parameters of freshPoints(model)) {
    const { value, meshError } = model.answers.solve({ parameters }).outputs.s;
    expect(Math.abs(value / exact(parameters) - 1)).toBeLessThan(tolerance);
    expectWithinThree(meshError, value - exact(parameters), parameters);
  }
}

test('NAFEMS T4 is 18.25 within its stated error', async () => {
  const plate = (mesh) => `
box: { air: [500, 1000] }
geometry:
  regions:
    plate: { outline: { rectangle: [[0, 0], [0.6, 1]], boundary: { bottom: hot, left: insulated } } }
mesh: ${mesh}
physics:
  type: diffusion
  diffusion: 52
  boundaries: { hot: { value: 100 }, insulated: { flux: 0 }, otherwise: { transfer: air, ambient: 0 } }
outputs: { s: { value: u, at: [0.6, 0.2] } }`;
  const errors = [];
  for (const mesh of ['{}', '{ size: 0.2 }', '{ size: 0.2, tolerance: 1e-4 }']) {
    const { answers } = await modelOf(plate(mesh));
    const { value, meshError } = answers.solve({ parameters: { air: 750 } }).outputs.s;
    expect(Math.abs(value - 18.25), mesh).toBeLessThan(meshError + 0.01);
    errors.push(meshError);
  }
  expect(errors[1]).toBeGreaterThan(0.01);
  expect(errors[2]).toBeLessThan(18.25e-4);
});

test('at a corner it meets the tolerance with a third of the unknowns that halving needs', async () => {
  const model = await modelOf(ell('tolerance: 2e-4'));
  expectWithin(model, 2e-4, ellIntegral);
  let uniform = buildSystem(sourceOf(ell('')));
  while (uniform.unknowns < 3 * model.summary.unknowns) uniform = halved(uniform);
  const { s } = new FullProblem(uniform).solve([1]).outputs;
  expect(Math.abs(s / ellIntegral({ a: 1 }) - 1)).toBeGreaterThan(2e-4);
});

test.each([
  ['a disc', disc(), 1e-3],
  ['a cylinder', CYLINDER, 0.03],
])('it follows the rim of %s', async (_, keys, tolerance) => {
  const model = await modelOf(
    `${keys}\nmesh: { size: 1.5, curveAngle: 30, tolerance: ${tolerance} }`,
  );
  expectWithin(model, tolerance, discIntegral);
});

test('it refines a mesh file', async () => {
  const files = { 'a.msh': writeGmsh(SQUARE, { version: 4.1, binary: false }) };
  const keys = (more) => `
box: { k: [1, 10] }
mesh: { file: a.msh${more} }
physics: { type: diffusion, diffusion: k, source: 1, boundaries: { otherwise: { value: 0 } } }
outputs: { s: { integral: u } }`;
  expectWithin(await modelOf(keys(', tolerance: 1e-3'), files), 1e-3, ({ k }) => 0.0351442537 / k);
});

test('it leaves a singular output out, and refines for the others', async () => {
  const model = await modelOf(`${ELL}
mesh: { size: 0.8, grading: 1, tolerance: 1e-3 }
outputs: { s: { integral: u }, corner: { value: u_x + u_y, at: [0, 0] } }`);
  expect(model.warnings).toEqual([expect.stringMatching(/^corner is singular/)]);
  expect(model.summary.unknowns).toBeLessThan(2000);
  expectWithin({ ...model, warnings: [] }, 1e-3, ellIntegral);
});

test('every cell, on any worker, and a verification have the one mesh', async () => {
  const keys = `${rod('P2')}
mesh: { size: 0.5, tolerance: 1e-3 }
training: { tolerance: 1e-4, maxSize: 6, maxCells: 3 }`;
  const source = sourceOf(keys);
  const first = JSON.parse(JSON.stringify(new Training(source, 1).begin(() => {})));
  const worker = () => new Training(source, 1, first.refinement);
  const [verdicts, cells] = [new Map([[WHOLE, first]]), new Map()];
  const replan = () => planCells(buildSystem(source).parameters, 3, verdicts);
  for (let plan = replan(); plan.open.length > 0; plan = replan()) {
    const { verdict, cell } = worker().step(plan.open[0]);
    verdicts.set(plan.open[0].key, verdict);
    cells.set(plan.open[0].key, cell);
  }
  const plan = replan();
  const model = await opened(
    worker().join(
      plan,
      plan.cells.map(({ key }) => cells.get(key)),
    ),
  );
  expect(model.summary.cells).toBe(3);
  expect(model.summary.unknowns).toBeGreaterThan(2 * buildSystem(source).unknowns);
  const report = await verifyModel(model.file, { count: 5, refine: true }, () => {});
  expect(report.withinBounds).toBe(true);
  for (const { parameters, outputs } of report.points) {
    const error = outputs.s.full - rodIntegral(parameters);
    expect(Math.abs(error / outputs.s.full)).toBeLessThan(1e-3);
    expectWithinThree(model.answers.solve({ parameters }).outputs.s.meshError, error);
  }
});

describe('the record of a refinement', () => {
  const system = buildSystem(sourceOf(ell('')));

  test('gives the same mesh again', () => {
    const adapted = adapt(system, 1e-3);
    expect(replay(system, adapted.refinement).mesh).toEqual(adapted.system.mesh);
  });

  test.each([7, 'no deflate', 'AwA=', 'a '.repeat(17)])('is refused if it is %j', (text) => {
    expect(() => replay(system, text)).toThrow(/does not fit its mesh/);
  });
});

test.each([
  [
    'a corner',
    `${ELL}\nmesh: { size: 0.12, grading: 1 }\noutputs: { s: { integral: u } }`,
    ellIntegral,
  ],
  [
    'a curve',
    `${disc('extrude: [{ thickness: 1 }]')}\nmesh: { size: 0.5, curveAngle: 20 }`,
    discIntegral,
  ],
])('with %s, a coarser stand-in gives an estimate within three', (_, keys, exact) => {
  const source = sourceOf(keys);
  const own = buildSystem(source);
  const { system, scale } = standIn(own, source);
  expect(system.unknowns).toBeLessThan(own.unknowns / 2);
  const [{ typical }] = estimateMeshError(system, undefined, scale).findings;
  expectWithinThree(typical, new FullProblem(own).solve([1]).outputs.s / exact({ a: 1 }) - 1);
});

test('a large mesh gets the estimate unasked only if its training is long', () => {
  const system = buildSystem(sourceOf(`${rod('P2')}\nmesh: { size: 0.02 }`));
  expect(isAffordable(system, [10])).toBe(false);
  expect(isAffordable(system, new Array(16).fill(60))).toBe(true);
});
