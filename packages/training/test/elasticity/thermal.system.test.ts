// Heated structures of each kind against dense solves on the moved mesh.
import { beforeAll, describe, expect, test } from 'vitest';
import { chunks } from '../../../problem/test/shapes.ts';
import { verify } from '../../src/index.ts';
import { named } from '../oracle.ts';
import { assemble, dot, integral, minus, movedMesh, solveDense } from '../physics/direct.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';
import { solveDirectly } from './oracle.ts';

const mises = (s) => Math.sqrt(1.5 * dot(s, s) - (s[0] + s[4] + s[8]) ** 2 / 2);

describe.each([
  ['stress', 'P2', 'heat'],
  ['strain', 'P2', 'given'],
  ['axisymmetric', 'P2', 'heat'],
  ['solid', 'P1', 'heat'],
])('%s with %s and a temperature by %s', (kind, element, source) => {
  const [isSolid, isRound] = [kind === 'solid', kind === 'axisymmetric'];
  const isPlane = !isSolid && !isRound;
  const vector = (x, y, z: unknown = 0) => (isSolid ? [x, y, z] : [x, y]);
  const point = [1.9, 3];
  const [a, h] = point;
  const heat = {
    conductivity: 2,
    regions: { rim: { conductivity: 'h', source: '30 * y' } },
    boundaries: { lid: { value: '100 + 10 * x' }, jack: { transfer: 'h', ambient: 15 } },
  };
  const document = {
    box: { a: [1.5, 2], h: [0.5, 4] },
    geometry: {
      regions: {
        hub: {
          outline: [
            [0, 0],
            { to: ['a', 0], boundary: 'floor' },
            ['a', 1],
            { to: [isRound ? 0 : 0.5, 1], boundary: 'lid' },
            { to: [0, 0], boundary: 'slant' },
          ],
        },
        rim: {
          outline: {
            rectangle: [
              ['a', 0],
              ['a + 1', 1],
            ],
            boundary: { right: 'jack', top: 'deck' },
          },
        },
      },
      ...(isSolid && { extrude: [{ thickness: 1, cells: 1 }] }),
    },
    mesh: { size: isSolid ? 0.8 : 1.2, grading: 1 },
    physics: {
      ...{ type: 'elasticity', element, modulus: 900, poisson: 0.3 },
      ...{ expansion: 1e-4, stressFree: 20 },
      ...(isPlane && { plane: kind, thickness: 2 }),
      ...(isRound && { axisymmetric: true }),
      ...(source === 'heat' ? { heat } : { temperature: '50 + 10 * h * sin(y) + x^2' }),
      regions: { rim: { poisson: 0.2, expansion: '1e-4 * h', stressFree: '20 * a' } },
      boundaries: {
        floor: 'symmetry',
        slant: 'symmetry',
        deck: { traction: vector(0, -2) },
        jack: { spring: 300 },
      },
    },
    outputs: {
      compliance: { quantity: 'compliance' },
      moved: { mean: 'ux + 2 * uy', over: 'deck' },
      stress: { mean: 'sxx + 2 * syy + 3 * szz + 4 * sxy', over: 'rim' },
      held: { quantity: 'reaction', over: ['floor', 'slant', 'jack'], along: vector(0, 1) },
      ...(!isRound && { warmth: { integral: 'T', over: 'rim' } }),
      ...(source === 'heat' && !isRound && { lost: { quantity: 'heat-flow', over: 'jack' } }),
      worst: { max: 'mises', over: 'rim' },
      hottest: { max: 'T' },
    },
    training: { maxSize: 4, samples: 10 },
  };
  const solid = (name) => ({
    ...{ modulus: 900, thickness: isPlane ? 2 : 1, density: 0 },
    ...(name === 'rim'
      ? { poisson: 0.2, expansion: 1e-4 * h, stressFree: 20 * a }
      : { poisson: 0.3, expansion: 1e-4, stressFree: 20 }),
  });
  const supports = {
    floor: () => ({ held: [[vector(0, 1), 0]] }),
    slant: (n) => ({ held: isRound ? [] : [[n, 0]] }),
    deck: () => ({ traction: vector(0, -2) }),
    jack: () => ({ spring: vector(300, 300, 300) }),
  };
  let [system, subject, direct, temperature, wanted] = [];

  /** For each corner of the cells, the mean of their stresses there. */
  const atCorners = (cells) => {
    const all = new Map();
    for (const { nodes, basis } of cells) {
      for (const node of nodes.slice(0, isSolid ? 4 : 3)) {
        const x = direct.points[node];
        const { stress } = direct.stateAt(nodes, { x, shapes: basis(x) });
        all.set(node, [...(all.get(node) ?? []), stress]);
      }
    }
    const mean = (own) => own[0].map((_, k) => own.reduce((sum, s) => sum + s[k] / own.length, 0));
    return Array.from(all, ([node, own]) => [node, mean(own)]);
  };

  beforeAll(() => {
    system = build(document);
    subject = trained(system);
    const moved = movedMesh(system, point);
    const turn = (x) => (isRound ? x[0] : 1);
    const material = (name, x) => ({
      diffusion: turn(x) * (name === 'rim' ? h : 2),
      source: name === 'rim' ? turn(x) * 30 * x[1] : 0,
    });
    const condition = (name, x) =>
      ({ lid: { value: 100 + 10 * x[0] }, jack: { transfer: turn(x) * h, ambient: 15 } })[name] ??
      {};
    temperature =
      source === 'heat'
        ? solveDense(assemble(moved, material, condition))
        : moved.points.map(([x, y]) => 50 + 10 * h * Math.sin(y) + x * x);
    const support = (name, _, n) => supports[name]?.(n) ?? {};
    direct = solveDirectly(system, point, { kind, solid, support, temperature });
    const parts = (name) => [...direct.cells, ...direct.facets].filter((own) => own.name === name);
    const size = (name) => direct.integrate(parts(name), () => 1);
    const mean = (name, f) => direct.integrate(parts(name), (state) => f(state())) / size(name);
    const lost = integral(parts('jack'), temperature, (_, t) => h * (t - 15));
    wanted = {
      compliance: direct.compliance,
      moved: mean('deck', ({ u }) => u[0] + 2 * u[1]),
      stress: mean('rim', ({ stress: s }) => s[0] + 2 * s[4] + 3 * s[8] + 4 * s[1]),
      held: 2 * size('deck'),
      ...(!isRound && { warmth: integral(parts('rim'), temperature, (_, t) => t) }),
      ...(source === 'heat' && !isRound && { lost: (isPlane ? 2 : 1) * lost }),
      worst: Math.max(...atCorners(parts('rim')).map(([, s]) => mises(s))),
      hottest: Math.max(...temperature),
    };
  });

  test('has the outputs of the dense solves', () => {
    for (const own of [system, system.assembledAt(point)]) {
      const found = outputsAt(own, point);
      for (const name in wanted) expect(found[name] / wanted[name], name).toBeCloseTo(1, 8);
    }
  });

  test.each([1, 2, 4])('has them and its fields within the bounds of %i steps', (size) => {
    const query = {
      parameters: named(system, point),
      size: Math.min(size, subject.answers.checkSize()),
    };
    const { outputs, guarantee } = subject.answers.solve(query);
    expect(guarantee).toBe('rigorous');
    for (const name in wanted) {
      const error = Math.abs(outputs[name].value - wanted[name]);
      expect(error, name).toBeLessThan(outputs[name].bound + 1e-9 * Math.abs(wanted[name]));
    }
    const { fields } = subject.answers.fieldArrays(query, subject.field);
    const { displacement, stress, vonMises } = fields;
    for (const [node, mean] of atCorners(direct.cells)) {
      const moved = chunks(displacement.values, isSolid ? 3 : 2)[node];
      const gap = Math.hypot(...minus(moved, direct.displacement[node]));
      expect(gap).toBeLessThan(displacement.bounds[node] + 1e-12);
      const own = [0, 3, 5, 3, 1, 4, 5, 4, 2].map((k) => stress.values[6 * node + k]);
      expect(Math.hypot(...minus(own, mean))).toBeLessThan(stress.bounds[node]);
      expect(Math.abs(vonMises.values[node] - mises(mean))).toBeLessThan(vonMises.bounds[node]);
      expect(Math.abs(fields.temperature.values[node] - temperature[node])).toBeLessThan(
        fields.temperature.bounds[node] + 1e-9,
      );
    }
  });

  test('has gradients within their bounds, and passes its verification', () => {
    const { outputs } = subject.answers.gradient({ parameters: named(system, point) });
    const [after, before] = [1e-5, -1e-5].map((step) => outputsAt(system, [a, h + step]));
    for (const name in wanted) {
      const { value, bound } = outputs[name].gradient.h;
      const error = Math.abs(value - (after[name] - before[name]) / 2e-5);
      expect(error, name).toBeLessThan(bound + 1e-5);
    }
    expect(verify(subject, { count: 2 }).withinBounds).toBe(true);
  });
});
