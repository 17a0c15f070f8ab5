// Each kind of structure against a dense solve on its moved mesh.
import { stressFields } from '@ritz/field';
import { beforeAll, describe, expect, test } from 'vitest';
import { deformationOn } from '../../../online/src/fields/mesh-fields.ts';
import { chunks } from '../../../problem/test/shapes.ts';
import { FullProblem } from '../../src/index.ts';
import { named } from '../oracle.ts';
import { dot, minus } from '../physics/direct.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';
import { solveDirectly } from './oracle.ts';

const mises = (s) => Math.sqrt(1.5 * dot(s, s) - (s[0] + s[4] + s[8]) ** 2 / 2);

describe.each([
  ['stress', 'P2'],
  ['strain', 'P1'],
  ['axisymmetric', 'P2'],
  ['axisymmetric', 'P1'],
  ['solid', 'P2'],
])('%s with %s', (kind, element) => {
  const [isSolid, isRound] = [kind === 'solid', kind === 'axisymmetric'];
  const isPlane = !isSolid && !isRound;
  const vector = (x, y, z: unknown = 0) => (isSolid ? [x, y, z] : [x, y]);
  const point = [1.9, 0.8, 0.4];
  const [a, b, nu] = point;
  const reaction = (over, along) => ({ quantity: 'reaction', over, along });
  const supports = ['floor', 'jack', 'bed', ...(isRound ? [] : ['slant'])];
  const document = {
    box: { a: [1.5, 2], b: [0.7, 1], nu: [0.2, 0.45] },
    geometry: {
      regions: {
        hub: {
          outline: [
            [0, 0],
            { to: ['a', 0], boundary: 'floor' },
            ['a', 'b'],
            { to: [isRound ? 0 : '0.5 * b', 'b'], boundary: 'lid' },
            { to: [0, 0], boundary: 'slant' },
          ],
        },
        rim: {
          outline: {
            rectangle: [
              ['a', 0],
              ['a + 1', 'b'],
            ],
            boundary: { bottom: 'bed', right: 'jack', top: 'deck' },
          },
        },
      },
      ...(isSolid && { extrude: [{ thickness: 'a', cells: 1, bottom: 'back' }] }),
    },
    mesh: { size: isSolid ? 9 : element === 'P1' ? 0.6 : 1.2, grading: 1 },
    physics: {
      ...{ type: 'elasticity', element, modulus: 900, poisson: 'nu', density: 2 },
      ...(isPlane && { plane: kind, thickness: 'b' }),
      ...(isRound && { axisymmetric: true }),
      gravity: vector(0, -3, 1),
      regions: { rim: { modulus: '2000 * b', density: 5, ...(isPlane && { thickness: 2 }) } },
      boundaries: {
        floor: 'symmetry',
        slant: 'symmetry',
        lid: { pressure: '4 + x' },
        deck: { force: vector(1, '-2 * a', 1), traction: vector('n_y * x', 0) },
        bed: { spring: vector(50, '100 * b', 20) },
        jack: { displacement: vector('0.002 * (a + y)', 'free', 'free') },
      },
    },
    outputs: {
      compliance: { quantity: 'compliance' },
      mass: { quantity: 'mass', over: 'rim', factor: 'a' },
      mean: { mean: 'ux + 2 * uy', over: 'deck' },
      stress: { mean: 'sxx + 2 * syy + 3 * szz + 4 * sxy', over: 'rim' },
      held: reaction(supports, vector(0, 1)),
      sprung: reaction('bed', vector(0, 'x')),
      ...(!isRound && { moment: reaction(supports, vector('-y', 'x')) }),
    },
    training: { maxSize: 3, samples: 10 },
  };
  const conditions = {
    floor: () => ({ held: [[vector(0, 1), 0]] }),
    slant: (_, n) => ({ held: isRound ? [] : [[n, 0]] }),
    lid: (x) => ({ pressure: 4 + x[0] }),
    deck: (x, n) => ({ force: vector(1, -2 * a, 1), traction: vector(n[1] * x[0], 0) }),
    bed: () => ({ spring: vector(50, 100 * b, 20) }),
    jack: (x) => ({ held: [[vector(1, 0), 0.002 * (a + x[1])]] }),
  };
  const solid = (name) =>
    name === 'rim'
      ? { modulus: 2000 * b, poisson: nu, density: 5, thickness: isPlane ? 2 : 1 }
      : { modulus: 900, poisson: nu, density: 2, thickness: isPlane ? b : 1 };
  let [system, direct, wanted] = [];

  beforeAll(() => {
    system = build(document);
    const support = (name, x, n) => conditions[name]?.(x, n) ?? {};
    direct = solveDirectly(system, point, { kind, solid, support, gravity: vector(0, -3, 1) });
    const { cells, facets, integrate, compliance } = direct;
    const over = (name, f) =>
      integrate(
        [...cells, ...facets].filter((own) => own.name === name),
        f,
      );
    const mean = (name, f) => over(name, (state) => f(state())) / over(name, () => 1);
    /** The work of all loads in a rigid motion. */
    const work = (motion) =>
      integrate(cells, (state, name) => -3 * solid(name).density * motion(state().x)[1]) +
      over('lid', (state) => -(4 + state().x[0]) * motion(state().x)[1]) +
      over('deck', (state) => state().x[0] * motion(state().x)[0]) +
      mean('deck', ({ x }) => dot([1, -2 * a], motion(x)));
    wanted = {
      compliance,
      mass: a * over('rim', () => 5),
      mean: mean('deck', ({ u }) => u[0] + 2 * u[1]),
      stress: mean('rim', ({ stress: s }) => s[0] + 2 * s[4] + 3 * s[8] + 4 * s[1]),
      held: -work(() => [0, 1]),
      sprung: over('bed', (state) => -100 * b * state().u[1] * state().x[0]),
      ...(!isRound && { moment: -work(([x, y]) => [-y, x]) }),
    };
  });

  test('has the outputs of the dense solve, and reactions that balance the loads', () => {
    for (const own of [system, system.assembledAt(point)]) {
      const found = outputsAt(own, point);
      for (const name in wanted) expect(found[name] / wanted[name], name).toBeCloseTo(1, 8);
    }
  });

  test('has them and its fields within the bounds of a small model', () => {
    const { answers, field } = trained(system);
    const parameters = named(system, point);
    const { outputs, guarantee } = answers.solve({ parameters });
    expect(guarantee).toBe('rigorous');
    for (const name in wanted) {
      const error = Math.abs(outputs[name].value - wanted[name]);
      expect(error, name).toBeLessThan(outputs[name].bound + 1e-9 * Math.abs(wanted[name]));
    }

    const { displacement, stress, vonMises } = answers.fieldArrays({ parameters }, field).fields;
    const values = new FullProblem(system).solve(point).state;
    const full = deformationOn(system.mesh, { parameters: system.parameters, point, values });
    const ofFull = stressFields(full, 0).stress.values;
    expect(Math.hypot(...minus([...full.displacement], direct.displacement.flat()))).toBeLessThan(
      1e-10,
    );
    const atCorners = direct.points.map(() => []);
    for (const { nodes, basis } of direct.cells) {
      for (const node of nodes.slice(0, isSolid ? 4 : 3)) {
        const x = direct.points[node];
        atCorners[node].push(direct.stateAt(nodes, { x, shapes: basis(x) }).stress);
      }
    }
    atCorners.forEach((all, node) => {
      const gap = Math.hypot(
        ...minus(chunks(displacement.values, isSolid ? 3 : 2)[node], direct.displacement[node]),
      );
      expect(gap).toBeLessThan(displacement.bounds[node] + 1e-12);
      if (all.length === 0) return;
      const mean = all[0].map((_, k) => all.reduce((sum, s) => sum + s[k] / all.length, 0));
      const tensor = (from) => [0, 3, 5, 3, 1, 4, 5, 4, 2].map((k) => from[6 * node + k]);
      const own = tensor(stress.values);
      expect(Math.hypot(...minus(tensor(ofFull), mean))).toBeLessThan(1e-7);
      expect(Math.hypot(...minus(own, mean))).toBeLessThan(stress.bounds[node]);
      expect(Math.abs(vonMises.values[node] - mises(mean))).toBeLessThan(vonMises.bounds[node]);
      expect(vonMises.values[node]).toBeCloseTo(mises(own), 9);
    });
  });
});
