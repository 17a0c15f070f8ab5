import { describe, expect, test } from 'vitest';
import { build, trained } from '../physics/documents.ts';

const sides = { left: 'left', right: 'right', bottom: 'floor', top: 'roof' };
const block = (from, to, boundary?) => ({ outline: { rectangle: [from, to], boundary } });
const plate = (physics, more = {}) =>
  build({
    geometry: { regions: { plate: block([0, 0], [4, 1], sides) } },
    mesh: { size: 2, grading: 1 },
    physics: JSON.parse(
      JSON.stringify({
        ...{ type: 'elasticity', plane: 'stress', modulus: 100, poisson: 0.3 },
        ...{ boundaries: { left: 'clamped' }, ...physics },
      }),
    ),
    ...more,
  });
const solid = (boundaries) =>
  plate(
    { plane: undefined, boundaries },
    { geometry: { regions: { plate: block([0, 0], [4, 1], sides) }, extrude: [{ thickness: 2 }] } },
  );

describe('a body that is free to move', () => {
  test.each([
    [() => plate({ boundaries: {} }), 'the body is free to slide along x, slide along y and turn.'],
    [() => plate({ boundaries: { floor: 'symmetry' } }), 'is free to slide along x.'],
    [() => plate({ boundaries: { floor: { spring: [1, 0] } } }), 'slide along y and turn about'],
    [
      () =>
        plate({
          boundaries: {
            floor: { displacement: [0, 'free'] },
            right: { displacement: ['free', 0] },
          },
        }),
      'is free to turn about (4, 0).',
    ],
    [() => solid({ floor: 'symmetry', left: 'symmetry' }), 'is free to slide along z.'],
    [
      () => solid({ left: 'symmetry' }),
      'slide along y, slide along z and turn about the line along x',
    ],
    [
      () => plate({ plane: undefined, axisymmetric: true, boundaries: { right: 'symmetry' } }),
      'is free to slide along y.',
    ],
    [
      () =>
        plate(
          { boundaries: { ramp: 'symmetry' } },
          {
            geometry: {
              regions: { wedge: { outline: [[0, 0], { to: [4, 3], boundary: 'ramp' }, [0, 3]] } },
            },
          },
        ),
      'is free to slide along (0.8, 0.6).',
    ],
  ])('is refused, with its motion: %#', (make, message) => {
    expect(make).toThrow(message);
  });

  test('is named among several parts, and so is one on a hinge', () => {
    const beside = (from, to) =>
      plate(
        {},
        { geometry: { regions: { plate: block([0, 0], [4, 1], sides), lid: block(from, to) } } },
      );
    expect(() => beside([0, 2], [4, 3])).toThrow(/the separate part at .*"lid", is free to slide/);
    expect(() => beside([4, 1], [5, 2])).toThrow(
      /the hinged part .*"lid", is free to turn about \(4, 1\)/,
    );
  });
});

test.each([
  [{ poisson: 0.5 }, 'physics.poisson: must be under 0.5'],
  [{ poisson: 'a / 4' }, 'but is 0.5 at a = 2'],
  [{ poisson: '0.5 - (a - 1.3)^2' }, 'must be under 0.5'],
  [{ regions: { plate: { poisson: -1 } } }, 'regions.plate.poisson: must be over -1'],
  [{ modulus: 'a - 1' }, 'modulus: must be positive, but is 0 at a = 1'],
  [{ modulus: undefined }, 'physics.modulus: the region "plate" has none'],
  [{ thickness: '1.5 - a' }, 'thickness: must be positive'],
  [{ density: '1.5 - a' }, 'density: must not be negative'],
  [{ plane: undefined }, 'a 2D shape needs "plane: stress"'],
  [{ axisymmetric: true }, 'does not go with "axisymmetric"'],
  [{ plane: undefined, axisymmetric: true, thickness: 2 }, 'is for a body with "plane"'],
  [{ gravity: [0, -1] }, 'physics.density: the region "plate" has none, which gravity needs'],
  [{ boundaries: { left: { spring: '1.5 - a' } } }, 'spring: must not be negative'],
  [{ boundaries: { left: { displacement: [0, 0], pressure: 1 } } }, 'has no effect'],
  [{ boundaries: { left: 'clamped', right: { force: [0, 0, 1] } } }, 'needs 2 entries'],
])('%j is refused', (physics, message) => {
  expect(() => plate(physics)).toThrow(message);
});

test.each([
  [{ quantity: 'reaction', over: 'right', along: [1, 0] }, 'nothing holds the body there'],
  [{ quantity: 'reaction', over: 'left' }, 'needs "over", the supported boundaries, and "along"'],
  [{ quantity: 'mass' }, 'which the mass needs'],
  [{ quantity: 'compliance', over: 'left' }, 'does not go with compliance'],
  [{ mean: 'sxz' }, 'sxz is zero in two dimensions'],
])('the output %j is refused', (output, message) => {
  expect(() => plate({}, { outputs: { output } })).toThrow(message);
});

test('a traction or a spring between two thicknesses is refused, and a force is not', () => {
  const regions = {
    thin: block([0, 0], [2, 1], { left: 'left', right: 'seam' }),
    thick: block([2, 0], [4, 1]),
  };
  const stepped = (seam, thickness) => () =>
    plate(
      { regions: { thick: { thickness } }, boundaries: { left: 'clamped', seam } },
      { geometry: { regions } },
    );
  expect(stepped({ traction: [1, 0] }, 5)).toThrow('seam.traction: this boundary lies between two');
  expect(stepped({ spring: 1 }, 5)).toThrow('seam.spring: this boundary lies between two');
  expect(stepped({ force: [1, 0] }, 5)).not.toThrow();
  expect(stepped({ traction: [1, 0] }, 1)).not.toThrow();
});

test('a parameter named "free" is not mistaken for a free axis', () => {
  const boundaries = { left: { displacement: [0, 'free'] } };
  expect(() => plate({ boundaries }, { box: { free: [0, 1] } })).toThrow(
    'is also the name of a value',
  );
});

test('a plane of symmetry that turns or is curved is refused', () => {
  const mirrored = (outline) => () =>
    plate({ boundaries: { mirror: 'symmetry' } }, { geometry: { regions: { body: { outline } } } });
  expect(mirrored([[0, 0], { to: [4, 'a'], boundary: 'mirror' }, [0, 3]])).toThrow(
    'turns with the',
  );
  expect(mirrored({ circle: { centre: [0, 0], radius: 3 }, boundary: 'mirror' })).toThrow(
    'is curved',
  );
});

test.each([false, true])(
  'a stress at a sharp corner is said to be singular (extruded: %s)',
  (isSolid) => {
    const at = (x, y) => (isSolid ? [x, y, 0.5] : [x, y]);
    const { warnings } = plate(
      { plane: isSolid ? undefined : 'stress', boundaries: { left: 'clamped', floor: 'symmetry' } },
      {
        geometry: {
          regions: {
            plate: block([0, 0], [4, 1], sides),
            post: block([3, 1], [4, 2], { top: 'cap' }),
          },
          ...(isSolid && { extrude: [{ thickness: 1 }] }),
        },
        outputs: {
          inner: { value: 'sxx', at: at(3, 1) },
          clamp: { value: 'exy', at: at(0, 1) },
          peak: { max: 'mises', over: 'post' },
          outer: { value: 'sxx', at: at(4, 2) },
          mirror: { value: 'sxx', at: at(0, 0) },
          moved: { value: 'ux', at: at(3, 1) },
          cap: { max: 'mises', over: 'cap' },
          mean: { mean: 'sxx', over: 'post' },
        },
      },
    );
    expect(
      warnings.map((text) => /^outputs\.(\w+): it reaches ([a-z ]+)/.exec(text).slice(1)),
    ).toEqual([
      ['inner', 'a sharp inner corner'],
      ['clamp', 'the edge of a support'],
      ['peak', 'a sharp inner corner'],
    ]);
  },
);

test.each([
  [{ force: [0, '0.01 * a'] }, undefined],
  [
    { force: [0, '0.2 * a'] },
    /too large for linear theory: at a = 2 part of the body turns by 2\d°/,
  ],
  [{ traction: ['4 * a', 0] }, /at a = 2 part of the body is strained by 8/],
])('displacements under %j get a warning if they are large', (right, message) => {
  const { warnings } = trained(
    plate({ boundaries: { left: 'clamped', right } }, { training: { samples: 5 } }),
  ).model.training;
  expect(warnings).toEqual(message ? [expect.stringMatching(message)] : []);
});
