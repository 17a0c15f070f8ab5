// The largest von Mises stress, against closed forms and against the stress field, which has its own code.
import { evaluate } from '@ritz/expression';
import { inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { verify } from '../../src/index.ts';
import { toDense } from '../oracle.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';

/** A beam in pure bending has σ_xx = load · y, which elements of degree 2 hold exactly. */
const beam = (physics, extrude) => ({
  box: { h: [0.5, 1], nu: [0.1, 0.4], load: [1, 3] },
  geometry: {
    regions: {
      beam: {
        outline: {
          rectangle: [
            [0, 0],
            [2, 'h'],
          ],
          boundary: { left: 'root', right: 'tip' },
        },
      },
    },
    ...(extrude && { extrude: [{ thickness: 0.5, cells: 1, bottom: 'back' }] }),
  },
  mesh: { size: 0.6, grading: 1 },
  physics: { type: 'elasticity', modulus: 1e5, poisson: 'nu', ...physics },
  outputs: { worst: { max: 'mises' }, calm: { min: 'mises', over: 'tip' }, pull: { max: 'sxx' } },
  training: { tolerance: 1e-7, samples: 40 },
});

test.each([
  ['plane stress', { plane: 'stress' }, () => [1, 0]],
  [
    'plane strain',
    { plane: 'strain' },
    (nu) => [Math.sqrt(1 - nu + nu * nu), (nu - 0.5) / Math.sqrt(1 - nu + nu * nu)],
  ],
  ['3D', {}, () => [1, 0]],
])('bending in %s', (_, idealization, ofPoisson) => {
  const solid = !idealization.plane;
  // The root is held where the exact displacement, −load (x² + ν′ y² − ν z²) / 2E′ along y, puts it.
  const plane = idealization.plane === 'strain' ? 'nu * (1 + nu) * y^2' : 'nu * y^2';
  const root = solid
    ? [0, '-load * nu * (y^2 - z^2) / 2e5', '-load * nu * y * z / 1e5']
    : [0, `-load * ${plane} / 2e5`];
  const boundaries = {
    root: { displacement: root },
    tip: { traction: ['load * y', 0, 0].slice(0, root.length) },
  };
  const { answers } = trained(build(beam({ ...idealization, boundaries }, solid)));
  const [h, nu, load] = [0.9, 0.15, 2.5];
  const [factor, slope] = ofPoisson(nu);
  const exact = { h: load * factor, nu: load * h * slope, load: h * factor };
  for (const size of [1, 2, undefined]) {
    const { worst, calm, pull } = answers.gradient({ parameters: { h, nu, load }, size }).outputs;
    expect(Math.abs(worst.value - load * h * factor)).toBeLessThanOrEqual(worst.bound);
    expect(Math.abs(pull.value - load * h)).toBeLessThanOrEqual(pull.bound);
    expect(calm.lower).toBeLessThanOrEqual(0);
    for (const [name, { value, bound }] of Object.entries(worst.gradient)) {
      expect(Math.abs(value - exact[name])).toBeLessThanOrEqual(bound);
      if (size === undefined) expect(bound).toBeLessThan(1e-2);
    }
    if (size !== undefined) continue;
    expect(worst.bound).toBeLessThan(1e-4);
    expect([worst.at[1], calm.at[0], calm.at[1]].map((x) => x.toFixed(9) - 0)).toEqual([h, 2, 0]);
  }
});

test("the cap of a boundary's stress covers a stiffer region that only touches that boundary", () => {
  const outline = (x, boundary) => ({
    outline: {
      rectangle: [
        [x, 0],
        [x + 1, 1],
      ],
      boundary,
    },
  });
  const system = build({
    box: { stiff: [100, 200] },
    geometry: {
      regions: {
        soft: outline(0, { left: 'root', top: 'edge' }),
        hard: outline(1, { right: 'tip' }),
      },
    },
    mesh: { size: 0.7, grading: 1 },
    physics: {
      ...{ type: 'elasticity', plane: 'stress', modulus: 1, poisson: 0.3 },
      regions: { hard: { modulus: 'stiff' } },
      boundaries: { root: 'clamped', tip: { traction: [1e-3, 0] } },
    },
    outputs: { worst: { max: 'mises', over: 'edge' } },
  });
  const point = [180];
  const free = [...Array(system.unknowns).keys()].filter(
    (i) => !system.prescribed.unknowns.includes(i),
  );
  const denseOf = (matrix, by = 1) => toDense(matrix).mul(by).subMatrixColumn(free);
  const terms = system.operator.map((own) => denseOf(own.matrix, evaluate(own.coefficient, point)));
  const flexibility = inverse(terms.reduce((a, b) => a.add(b)).subMatrixRow(free));
  const { groups, perEnergy } = system.outputs[0].extremum;
  // The most stress that a displacement of unit energy has at each site.
  const stresses = groups.flatMap(({ terms, readings, nodes }) => {
    const [all, width] = [denseOf(readings), readings.rows / nodes.length];
    const C = Matrix.zeros(3, width);
    for (const own of terms) C.set(own.component, own.reading, evaluate(own.coefficient, point));
    return Array.from(nodes, (_, s) => {
      const rows = C.mmul(all.subMatrix(s * width, (s + 1) * width - 1, 0, free.length - 1));
      return Math.sqrt(
        new SingularValueDecomposition(rows.mmul(flexibility).mmul(rows.transpose())).norm2,
      );
    });
  });
  const share = Math.max(...stresses) / evaluate(perEnergy, point);
  expect(share).toBeLessThanOrEqual(1);
  expect(share).toBeGreaterThan(0.5);
});

test('a wide bound of a stress is put down to the tolerance', () => {
  const boundaries = { root: 'clamped', tip: { traction: [0, 'load'] } };
  const keys = {
    ...beam({ plane: 'stress', boundaries }),
    training: { tolerance: 0.5, samples: 20 },
  };
  expect(trained(build(keys)).model.training.warnings.join()).toMatch(
    /worst has a bound.*falls in proportion/,
  );
});

test('a notch in a body of two materials, with a slanted plane of symmetry', () => {
  const subject = trained(
    build({
      box: { a: [0.8, 1.2], stiff: [1, 3] },
      geometry: {
        regions: {
          plate: {
            outline: [
              ['a', 0],
              { to: [3, 0], boundary: 'mirror' },
              { to: [3, 3], boundary: 'joint' },
              { to: [1, 1], boundary: 'slant' },
            ],
          },
          strap: {
            outline: {
              rectangle: [
                [3, 0],
                [4, 3],
              ],
              boundary: { bottom: 'mirror', right: 'end' },
            },
          },
        },
      },
      mesh: { size: 0.7, grading: 1 },
      physics: {
        ...{ type: 'elasticity', plane: 'stress', modulus: 1e4, poisson: 0.3 },
        regions: { strap: { modulus: '1e4 * stiff' } },
        boundaries: { mirror: 'symmetry', slant: 'symmetry', end: { traction: ['3 - y', 0] } },
      },
      outputs: {
        worst: { max: 'vonMises' },
        edge: { max: 'mises', over: 'end' },
        far: { max: 'displacement' },
        low: { min: 'uy' },
      },
      training: { tolerance: 1e-6, samples: 40 },
    }),
  );
  const { answers, field, system } = subject;
  const parameters = { a: 1.13, stiff: 2.6 };
  const [after, before] = [1e-5, -1e-5].map((step) => outputsAt(system, [1.13 + step, 2.6]));
  const finest = answers.field({ parameters }, field).fields.displacement;
  for (const size of [2, 4, undefined]) {
    const { outputs } = answers.gradient({ parameters, size });
    const { fields, mesh } = answers.field({ parameters, size }, field);
    const { values, bounds } = fields.displacement;
    const lengths = bounds.map((_, node) => Math.hypot(values[2 * node], values[2 * node + 1]));
    const top = fields.vonMises.values.indexOf(fields.vonMises.norm);
    expect(outputs.worst.value).toBeCloseTo(fields.vonMises.norm, 9);
    outputs.worst.at.forEach((x, i) => expect(x).toBeCloseTo(mesh.points[2 * top + i], 12));
    const onEnd = fields.vonMises.values.filter((_, node) => mesh.points[2 * node] > 4 - 1e-9);
    expect(outputs.edge.value).toBeCloseTo(Math.max(...onEnd), 9);
    expect(outputs.far.value / Math.max(...lengths)).toBeCloseTo(1, 10);
    for (const [name, { gradient }] of Object.entries(outputs)) {
      const slope = (after[name] - before[name]) / 2e-5;
      expect(Math.abs(gradient.a.value - slope), name).toBeLessThan(
        gradient.a.bound + 1e-7 * Math.abs(slope),
      );
    }
    const errors = bounds.map((_, node) =>
      Math.hypot(...[0, 1].map((i) => values[2 * node + i] - finest.values[2 * node + i])),
    );
    expect(errors.every((error, node) => error <= bounds[node] + finest.bounds[node])).toBe(true);
    expect(verify(subject, { count: 2, size }).withinBounds).toBe(true);
  }
});
