import { expect, it } from 'vitest';
import { box, solveFull } from './flows.ts';

/** Each solves the equations with unit viscosity. The traction is that on the face x = 1. */
const MANUFACTURED = {
  2: {
    size: 0.125,
    velocity: ['sin(3 * y) + x^3', 'cos(2 * x) - 3 * x^2 * y'],
    pressure: 'x^2 * y',
    force: ['9 * sin(3 * y) - 6 * x + 2 * x * y', '4 * cos(2 * x) + 6 * y + x^2'],
    traction: ['3 - y', '-2 * sin(2) - 6 * y'],
  },
  3: {
    size: 0.34,
    velocity: ['x^3 + y^3 + z^3', 'z^3 - 3 * x^2 * y', 'x^3 + y^3'],
    pressure: 'x * y * z',
    force: ['y * z - 6 * (x + y + z)', 'x * z + 6 * (y - z)', 'x * y - 6 * (x + y)'],
    traction: ['3 - y * z', '-6 * y', 3],
  },
};

it.each([
  [2, 'P2-P1', 2],
  [2, 'P1-P1', 1],
  [3, 'P2-P1', 2],
  [3, 'P1-P1', 1],
])('converges in %i dimensions on %s at order %i', (dimension, element, order) => {
  const { size, velocity, pressure, force, traction } = MANUFACTURED[dimension];
  const document = box({
    a: [1, 1],
    depth: dimension - 2,
    size: dimension === 3 && order === 1 ? size / 2 : size,
    physics: {
      type: 'stokes',
      element,
      force,
      boundaries: { right: { traction }, otherwise: { velocity } },
    },
    outputs: {
      values: { misfit: 'L2', target: velocity },
      slopes: { misfit: 'gradient', target: velocity },
      level: { integral: `(p - ${pressure})^2` },
    },
  });
  const [coarse, fine] = [false, true].map((refine) => solveFull(document, [1], { refine }));
  const rate = (name) => Math.log2(coarse[name] / fine[name]) / 2;
  expect(Math.abs(rate('values') - (order + 1))).toBeLessThan(0.25);
  expect(Math.abs(rate('slopes') - order)).toBeLessThan(0.2);
  expect(rate('level')).toBeGreaterThan(order - 0.1);
});
