import { boxCentre } from '@ritz/expression';
import { KornBound } from '@ritz/online';
import { describe, expect, test } from 'vitest';
import { boxCorners } from '../../../problem/test/shapes.ts';
import { build } from '../physics/documents.ts';
import { measured } from './dense-korn.ts';
import { SHAPES } from './shapes.ts';

describe.each(Object.keys(SHAPES))('the coercivity bound of %s', (name) => {
  test('is under the least eigenvalue, and of its order at the centre', () => {
    const { system, data, holds } = measured(name);
    const bound = new KornBound(data, system.parameters);
    for (const point of boxCorners(system)) {
      const alpha = bound.at(point);
      expect(holds(point, alpha)).toBe(true);
      expect(alpha).toBeGreaterThan(1e-6);
    }
    expect(bound.at(boxCentre(system.parameters))).toBeCloseTo(1, 2);
  });

  test('also bounds the gradient, in which rounding is measured', () => {
    const { system, data, holds, stiffer } = measured(name);
    const bound = new KornBound({ ...data, withSlopes: true }, system.parameters);
    for (const point of data.blocks.length > 0 ? boxCorners(system) : [])
      expect(holds(point, (2 * bound.at(point)) / bound.slackFactor, stiffer)).toBe(true);
  });

  test('over a small box is under its own at the corners', () => {
    const { system, data } = measured(name);
    const bound = new KornBound(data, system.parameters);
    for (const middle of [boxCentre(system.parameters), boxCorners(system)[0]]) {
      const doubts = middle.map((x) => 1e-5 * Math.abs(x));
      const over = bound.at(middle, doubts);
      expect(over).toBeGreaterThan(0.2 * bound.at(middle));
      const parameters = middle.map((x, i) => ({ min: x - doubts[i], max: x + doubts[i] }));
      for (const corner of boxCorners({ parameters })) expect(over).toBeLessThan(bound.at(corner));
    }
  });
});

const each = (key, change) => (data) => ({
  ...data,
  [key]: data[key].map((own) => ({ ...own, ...change(own) })),
});

test.each([
  ['rotation', 'a slender ell', each('pieces', () => ({ turns: false }))],
  [
    "the blocks' mean rotations",
    'a stout arm on a slender post that stays put',
    each('blocks', () => ({ volume: 0 })),
  ],
  [
    "the links' compliances",
    'a stout arm on a slender post that stays put',
    each('links', ({ ends }) => ({ ends: ends.map((end) => ({ ...end, compliance: 1e-6 })) })),
  ],
  [
    "the springs' compliance",
    'a block on soft springs',
    each('links', ({ rows }) => ({ rows: rows.map(({ direction }) => ({ direction })) })),
  ],
  [
    "the springs' stiffness",
    'a block on soft springs',
    each('springs', () => ({ stiffness: '1e3' })),
  ],
  [
    'the radius',
    'a ring that slides outwards, on springs',
    each('pieces', () => ({ corners: [1e3, 0] })),
  ],
])('the bound would be false without %s', (_, name, spoil) => {
  expect(survives(name, spoil)).toBe(false);
});

test("a beam whose mean rotation is nil needs its block's own Korn constant", () => {
  const without = (more) => each('blocks', () => ({ volume: 0, ...more }));
  expect(survives('a beam between two walls', without({}))).toBe(true);
  expect(survives('a beam between two walls', without({ korn: 0 }))).toBe(false);
  // That of a free beam is 24 (length / π height)².
  const { blocks } = measured('a beam between two walls').data;
  const ratio = Math.max(...blocks.map(({ korn }) => korn)) / (24 * (20 / Math.PI) ** 2);
  expect(ratio).toBeGreaterThan(0.95);
  expect(ratio).toBeLessThan(1.6);
});

test.each([0, 1, 3].map((k) => Object.keys(SHAPES)[k]))(
  'is within a factor of 30 of the truth on %s',
  (name) => {
    const { system, data, holds } = measured(name);
    const bound = new KornBound(data, system.parameters);
    expect(boxCorners(system).some((point) => holds(point, 30 * bound.at(point)))).toBe(false);
  },
);

function survives(name, spoil) {
  const { system, data, holds } = measured(name);
  const bound = new KornBound(spoil(data), system.parameters);
  return boxCorners(system).every((point) => holds(point, bound.at(point)));
}

test('a plane of symmetry that one node can leave, however slightly, is not relied on', () => {
  const isLinked = (rise) => {
    const outline = [[0, 0], { to: [1, rise], boundary: 'ramp' }, { to: [1, 1], boundary: 'wall' }];
    const boundaries = {
      ramp: 'symmetry',
      wall: { displacement: ['free', 0] },
      otherwise: { spring: 1 },
    };
    const { stiffness } = build({
      geometry: { regions: { wedge: { outline } } },
      mesh: { size: 2, grading: 1 },
      physics: { type: 'elasticity', plane: 'stress', modulus: 'a', poisson: 0.3, boundaries },
    });
    const rows = [...stiffness.blocksAt([1])].flatMap(({ ends }) =>
      ends.flatMap(({ link }) => link.rows),
    );
    return rows.some(({ direction }) => direction.every((entry) => entry !== 0));
  };
  expect([0.1, 5e-5].map(isLinked)).toEqual([true, false]);
});
