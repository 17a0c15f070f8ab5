import { describe, expect, test } from 'vitest';
import { FORMATS, writeGmsh } from '../../../mesh/test/gmsh-files.ts';
import { build, outputsAt } from '../physics/documents.ts';

/** A bar of the length `a` along x, 2 high and 3 deep. */
const bar = (kind, physics, outputs) =>
  build({
    box: { a: [4, 6], nu: [0.1, 0.4] },
    geometry: {
      regions: {
        bar: {
          outline: {
            rectangle: [
              [0, 0],
              ['a', 2],
            ],
            boundary: { left: 'root', right: 'end', bottom: 'floor', top: 'roof' },
          },
        },
      },
      ...(kind === 'solid' && { extrude: [{ thickness: 3, bottom: 'floor', cells: 1 }] }),
    },
    mesh: { size: 3, grading: 1 },
    physics: {
      type: 'elasticity',
      ...(kind !== 'solid' && { plane: kind, thickness: 3 }),
      ...{ modulus: 1000, poisson: 'nu', ...physics },
    },
    outputs,
  });
const padded = (kind, vector) => (kind === 'solid' ? [...vector, 0] : vector);

function expectNear(found, wanted, digits = 9) {
  for (const [name, value] of Object.entries(wanted))
    expect(found[name] / value, name).toBeCloseTo(1, digits);
}

describe.each(['stress', 'strain', 'solid'])('a bar, as %s', (kind) => {
  const [a, nu] = [5.5, 0.35];
  const modulus = kind === 'strain' ? 1000 / (1 - nu * nu) : 1000;
  const mirrors = { root: 'symmetry', floor: 'symmetry' };

  test.each([
    ['force', { force: padded(kind, [60, 0]) }],
    ['traction', { traction: padded(kind, [10, 0]) }],
    ['pressure', { pressure: -10 }],
    [
      'spring beside a force',
      {
        spring: padded(kind, [
          `5 * 1000 / (10 * a) * ${kind === 'strain' ? '1 / (1 - nu^2)' : 1}`,
          0,
        ]),
        force: padded(kind, [90, 0]),
      },
    ],
    [
      'displacement',
      { displacement: [(10 * a) / modulus, 'free', 'free'].slice(0, padded(kind, [0, 0]).length) },
    ],
  ])('stretches as Hooke says under a %s', (_, end) => {
    const outputs = {
      stretch: { mean: 'ux', over: 'end' },
      thinning: { mean: 'uy', over: 'roof' },
      stress: { value: 'sxx + sxy + syy', at: padded(kind, ['a / 3', 1]) },
      across: { mean: 'szz + 1000 * ezz' },
    };
    expectNear(outputsAt(bar(kind, { boundaries: { ...mirrors, end } }, outputs), [a, nu]), {
      stretch: (10 * a) / modulus,
      thinning: (-20 * (kind === 'strain' ? nu / (1 - nu) : nu)) / modulus,
      stress: 10,
      across: kind === 'strain' ? 10 * nu : -10 * nu,
    });
  });

  test('hangs under its own weight', () => {
    const physics = { poisson: 0, density: 2, gravity: padded(kind, [5, 0]) };
    const system = bar(
      kind,
      { ...physics, boundaries: { root: 'clamped' } },
      { drop: { mean: 'ux', over: 'end' } },
    );
    expectNear(outputsAt(system, [a, nu]), { drop: (10 * a * a) / 2000 });
  });
});

test('a slanted plane of symmetry gives a wedge the state of the whole disc', () => {
  const system = build(`
box: { a: [1, 2] }
geometry:
  regions:
    wedge:
      outline:
        - [0, 0]
        - { to: [a, 0], boundary: mirrors }
        - { to: [a, 0.7 * a], boundary: rim }
        - { to: [0, 0], boundary: mirrors }
mesh: { size: 0.6, grading: 1 }
physics:
  { type: elasticity, plane: stress, modulus: 100, poisson: 0.25, boundaries: { mirrors: symmetry, rim: { pressure: 4 } } }
outputs:
  along: { value: ux, at: [a, 0.7 * a] }
  across: { value: uy, at: [a, 0.7 * a] }
  square: { mean: sxx * syy }`);
  expectNear(outputsAt(system, [1.8]), { along: -0.03 * 1.8, across: -0.021 * 1.8, square: 16 });
});

test('a slanted plane in a file with few digits, and under two names, lets the body slide', () => {
  const [cos, sin] = [Math.cos(0.6), Math.sin(0.6)];
  const steps = [0, 1, 2, 3];
  const node = (i, j) => 1 + 2 * i + j;
  const nodes = Object.fromEntries(
    [...steps, 4].flatMap((i) =>
      [0, 1].map((j) => [
        node(i, j),
        [i * cos - j * sin, i * sin + j * cos, 0].map((x) => Number(x.toFixed(3))),
      ]),
    ),
  );
  const floor = steps.map((i) => [node(i, 0), node(i + 1, 0)]);
  const lines = [floor.slice(0, 1), floor.slice(1), [[1, 2]], [[9, 10]]];
  const elements = steps.flatMap((i) => [
    [node(i, 0), node(i + 1, 0), node(i + 1, 1)],
    [node(i, 0), node(i + 1, 1), node(i, 1)],
  ]);
  const entities = [
    ...lines.map((own, k) => ({ dimension: 1, type: 1, groups: [k + 1], elements: own })),
    { dimension: 2, type: 2, groups: [9], elements },
  ];
  const system = build(
    `
mesh: { file: bar.msh }
physics:
  { type: elasticity, plane: stress, modulus: 100, poisson: 0.3, boundaries: { 1: symmetry, 2: symmetry, 3: symmetry, 4: { pressure: a } } }
outputs: { shortening: { mean: -(ux * n_x + uy * n_y), over: 4 } }`,
    { files: { 'bar.msh': writeGmsh({ nodes, entities }, FORMATS[0]) } },
  );
  expectNear(outputsAt(system, [2]), { shortening: 0.08 }, 2);
});
