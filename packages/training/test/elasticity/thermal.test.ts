import { evaluate, Expansion, TaylorBox } from '@ritz/expression';
import { stressFields } from '@ritz/field';
import { rowIndices } from '@ritz/linalg';
import { CholeskyDecomposition, inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { boxStability } from '../../../online/src/box/stability.ts';
import { deformationOn } from '../../../online/src/fields/mesh-fields.ts';
import { stagedConstant } from '../../../online/src/stability/staged.ts';
import { State } from '../../../online/src/steady/state.ts';
import { prepare } from '../../src/prepare/prepare.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';

const [E, nu, alpha] = [200, 0.3, 1e-3];
const sides = { left: 'left', right: 'right', bottom: 'bottom', top: 'top' };
const steel = { type: 'elasticity', modulus: E, poisson: nu, expansion: alpha, stressFree: 20 };
const bar = (physics, outputs = {}, more = {}) => ({
  geometry: {
    regions: {
      bar: {
        outline: {
          rectangle: [
            [0, 0],
            ['a', 1],
          ],
          boundary: sides,
        },
      },
    },
  },
  mesh: { size: 2, grading: 1 },
  physics: { ...steel, ...physics },
  outputs,
  ...more,
});
const corner = { left: 'symmetry', bottom: 'symmetry' };
const across = { boundaries: { left: { value: 20 }, right: { value: 120 } } };

describe('closed forms', () => {
  test.each([
    [{ plane: 'stress' }, 1, 0, 1],
    [{ plane: 'strain' }, 1 + nu, E * alpha * 50, 0],
    [{ axisymmetric: true }, 1, 0, 1],
  ])('a free body of %j grows, with no stress in its plane', (kind, growth, worst, thickening) => {
    const outputs = {
      tip: { mean: 'ux', over: 'right' },
      worst: { max: 'mises' },
      through: { mean: 'ezz' },
    };
    const found = outputsAt(
      build(bar({ ...kind, temperature: 70, boundaries: corner }, outputs)),
      [1.7],
    );
    expect(found.tip).toBeCloseTo(growth * alpha * 50 * 1.7, 12);
    expect(found.worst).toBeCloseTo(worst, 10);
    expect(found.through).toBeCloseTo(thickening * alpha * 50, 12);
  });

  test('a free plate has no stress under a linear temperature', () => {
    const boundaries = { bottom: 'symmetry', top: { spring: [1e-7, 0] } };
    const turning = { left: 'symmetry', top: { spring: [0, 1e-6] } };
    const heat = { boundaries: { bottom: { value: 20 }, top: { value: 120 } } };
    const worst = (held) =>
      outputsAt(
        build(bar({ plane: 'stress', heat, boundaries: held }, { worst: { max: 'mises' } })),
        [1.7],
      ).worst;
    expect(worst(turning)).toBeLessThan(1e-5);
    expect(worst({ ...boundaries, left: 'symmetry' })).toBeGreaterThan(1);
  });

  test('a bar between two walls presses on them by its mean temperature', () => {
    const physics = {
      ...{ plane: 'stress', poisson: 0, thickness: 3, temperature: '20 + 40 * a' },
      boundaries: { ...corner, right: 'symmetry' },
    };
    const outputs = {
      held: { quantity: 'reaction', over: 'left', along: [1, 0] },
      least: { min: 'sxx' },
    };
    const found = outputsAt(build(bar(physics, outputs)), [1.5]);
    expect(found.least).toBeCloseTo(-E * alpha * 60, 10);
    expect(found.held).toBeCloseTo(3 * E * alpha * 60, 10);
  });

  // Timoshenko, "Analysis of bi-metal thermostats".
  test("a strip of two metals has Timoshenko's curvature", () => {
    const layer = (from, to) => ({
      outline: {
        rectangle: [
          [0, from],
          [12, to],
        ],
        boundary: { left: 'middle' },
      },
    });
    const system = build({
      box: { a: [0.3, 0.8] },
      geometry: { regions: { lower: layer(-0.5, 0), upper: layer(0, 'a') } },
      mesh: { size: 1.5, grading: 1 },
      physics: {
        ...{ ...steel, plane: 'stress', temperature: 30 },
        regions: { upper: { modulus: 90, poisson: 0.34, expansion: 1.6e-3 } },
        boundaries: { middle: { displacement: [0, 'free'], spring: [0, 1e-4] } },
      },
      outputs: Object.fromEntries([0, 2].map((x) => [`at${x}`, { value: 'uy', at: [x, -0.5] }])),
    });
    const { at0, at2 } = outputsAt(system, [0.7]);
    const [m, n, h] = [0.7 / 0.5, 90 / E, 1.2];
    const stiffness = 3 * (1 + m) ** 2 + (1 + m * n) * (m * m + 1 / (m * n));
    const curvature = (6 * 0.6e-3 * 10 * (1 + m) ** 2) / (h * stiffness);
    expect((at0 - at2) / 2 / curvature).toBeCloseTo(1, 4);
  });
});

describe('the bound of two stages', () => {
  const singularValues = (m) => new SingularValueDecomposition(m, { autoTranspose: true }).diagonal;

  test('is the least singular value of their constants', () => {
    for (const [k, h, c] of [
      [1, 1, 0],
      [1e-3, 0.5, 2],
      [3, 1e-2, 0.1],
    ]) {
      const least = singularValues(
        new Matrix([
          [k, c],
          [0, h],
        ]),
      )[1];
      expect(stagedConstant(k, h, c) / least).toBeCloseTo(1, 9);
    }
    expect([stagedConstant(-1, -1, 1), stagedConstant(1, 0, 1)]).toEqual([0, 0]);
  });

  // Each parameter weakens one of the three constants alone, so none of them can be left out.
  test('holds for the whole operator, the strain and the temperature, and is not far off', () => {
    const system = build(
      bar(
        {
          ...{ plane: 'stress', modulus: 'e', expansion: 'b / e', boundaries: { left: 'clamped' } },
          heat: { conductivity: 'k', boundaries: { left: { value: 100 } } },
        },
        {},
        {
          box: { a: [1, 1], e: [0.01, 2], b: [0.1, 2], k: [0.01, 2] },
          training: { maxSize: 1, samples: 3 },
        },
      ),
    );
    const { model } = trained(system);
    const state = new State(model);
    const overBox = boxStability(model.stability, model.parameters);
    const { operator, innerProduct, firstDriver } = prepare(system);
    const dense = (terms) => {
      const sum = Matrix.zeros(innerProduct.rows, innerProduct.rows);
      for (const [weight, m] of terms)
        rowIndices(m).forEach((i, k) => (sum.data[i][m.column[k]] += weight * m.values[k]));
      return sum;
    };
    const root = (m) => new CholeskyDecomposition(m).lowerTriangularMatrix;
    const g = root(dense([[1, innerProduct]]));
    const last = firstDriver - 1;
    for (const point of [
      [1, 1, 1, 1],
      [1, 0.01, 1, 1],
      [1, 1, 2, 0.01],
      [1, 0.01, 0.1, 0.01],
    ]) {
      const a = dense(
        operator.map(({ coefficient, matrix }) => [evaluate(coefficient, point), matrix]),
      );
      const errors = inverse(a).mmul(g);
      const strain = root(a.subMatrix(0, last, 0, last)).transpose();
      state.moveTo(point, 1, 0);
      const shares = [
        state.alpha * singularValues(g.transpose().mmul(errors))[0],
        singularValues(strain.mmul(errors.subMatrix(0, last, 0, a.rows - 1)))[0] /
          state.stability.staged.energyFactor,
        singularValues(
          g
            .transpose()
            .mmul(errors)
            .subMatrix(firstDriver, a.rows - 1, 0, a.rows - 1),
        )[0] / state.stability.staged.driverFactor,
      ];
      expect(Math.max(...shares), `at ${point}`).toBeLessThan(1);
      expect(Math.min(...shares), `at ${point}`).toBeGreaterThan(0.4);
      // The point is the weakest corner of this box.
      const box = new TaylorBox(
        point.map((x, i) => ({ lower: i === 2 ? 0.9 * x : x, upper: i % 2 ? 1.1 * x : x })),
      );
      const share = overBox(new Expansion(box, (i) => box.variable(i))) / state.alpha;
      expect(share, `around ${point}`).toBeLessThan(1 + 1e-9);
      expect(share, `around ${point}`).toBeGreaterThan(0.7);
    }
  });

  test.each(['stress', 'strain'])(
    "gives plane %s's field all of a temperature's error",
    (plane) => {
      const { mesh, parameters, unknowns } = build(
        bar({ plane, temperature: 20, boundaries: corner }),
      );
      const nodes = unknowns / 3;
      const values = new Float64Array(unknowns).fill(23, 2 * nodes);
      const deformation = deformationOn(mesh, { parameters, point: [1.5], values });
      const { stress, vonMises } = stressFields(deformation, 0, new Float64Array(nodes).fill(3));
      expect(stress.values[0]).toBeCloseTo(
        (-E * alpha * 3) / (plane === 'stress' ? 1 - nu : 1 - 2 * nu),
        12,
      );
      for (const { norm, normBound } of [stress, vonMises]) expect(normBound).toBeCloseTo(norm, 10);
    },
  );
});

test.each([
  [{}, 'physics.expansion: has no effect without "temperature" or "heat"'],
  [{ temperature: 1, heat: across }, 'physics.temperature: does not go with "heat"'],
  [{ temperature: 1, expansion: undefined }, 'physics.expansion: the region "bar" has none'],
  [{ temperature: 1, stressFree: undefined }, 'physics.stressFree: the region "bar" has none'],
  [{ temperature: 1, expansion: 'x' }, 'physics.expansion'],
  [
    { heat: { ...across, capacity: 1 } },
    "physics.heat.capacity: a structure's heat problem is steady",
  ],
  [{ heat: { boundaries: { top: { contact: 1 } } } }, 'physics.heat.boundaries.top.contact'],
  [{ heat: { boundaries: { rigth: { value: 1 } } } }, 'physics.heat.boundaries: '],
  [{ heat: { source: 1 } }, 'physics.heat.boundaries: '],
  [{ heat: { ...across, conductivity: 'k' } }, 'physics.heat.conductivity'],
  [{ heat: across, density: 1 }, 'does not go with a temperature', { f: { frequency: 1 } }],
  [{ temperature: 1 }, 'outputs.q.quantity', { q: { quantity: 'heat-flow', over: 'top' } }],
  [{ heat: across }, 'time: ', {}, { time: { step: 1 } }],
])('refuses %j', (physics, message, outputs = {}, more = {}) => {
  const document = bar({ plane: 'stress', boundaries: corner, ...physics }, outputs, more);
  expect(() => build(JSON.parse(JSON.stringify(document)))).toThrow(message);
});
