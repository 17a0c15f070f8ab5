import { describe, expect, test } from 'vitest';
import { cellGradients, FLOW_FIELDS } from '../src/index.ts';

/** Two triangles, of areas 1/2 and 3, with no node in common. */
const points = Float64Array.of(0, 0, 1, 0, 0, 1, 5, 0, 8, 0, 5, 2);
const mesh = { dimension: 2, degree: 1, cells: Int32Array.of(0, 1, 2, 3, 4, 5) };
const constants = { density: 3, speed: 0.5, pressure: 7 };

function fields(potential, energyBound = 0) {
  const gradients = cellGradients(mesh, points, Float64Array.from(potential));
  const flow = { gradients, energyBound, ...constants };
  return Object.fromEntries(Object.entries(FLOW_FIELDS).map(([name, of]) => [name, of(flow)]));
}

test("the velocity is −∇φ, and the pressure is Bernoulli's", () => {
  const { velocity, pressure, pressureCoefficient } = fields([0, 3, 4, 0, -1.5, 0]);
  expect([...velocity.values]).toEqual([-3, -4, 0.5, 0]);
  expect([...pressure.values]).toEqual([7 + 1.5 * (0.25 - 25), 7]);
  expect([...pressureCoefficient.values]).toEqual([1 - 25 / 0.25, 0]);
});

// An error along the gradient, in one cell, attains each bound, so none can lose a term or a factor.
describe.each([0.01, 1, 30])('an error of %d times the solution', (share) => {
  const reduced = [0, 3, 4, 0, 0, 0];
  const found = fields(reduced, share * 5 * Math.sqrt(0.5));
  const truth = fields(reduced.map((value) => (1 + share) * value));

  test.each(Object.keys(FLOW_FIELDS))('attains the bounds of %s', (name) => {
    const { components, values, bounds, normBound } = found[name];
    const gaps = [...values.slice(0, components)].map((x, i) => x - truth[name].values[i]);
    const error = Math.hypot(...gaps);
    const errorNorm = error * (name === 'velocity' ? Math.sqrt(0.5) : 0.5);
    expect(bounds[0] / error).toBeCloseTo(1, 10);
    expect(normBound / errorNorm).toBeCloseTo(1, 10);
  });
});

test("a cell's bound of pressure uses its own speed and size", () => {
  const { bounds } = fields([0, 3, 4, 0, 0, 0], 0.1).pressure;
  expect(bounds[1]).toBeCloseTo((1.5 * 0.1 ** 2) / 3, 12);
});
