// What is special to a round body: its axis, and unknowns that are ux over a radius that moves.
import { evaluate } from '@ritz/expression';
import { dot, multiply } from '@ritz/linalg';
import { describe, expect, test } from 'vitest';
import { build, outputsAt } from '../physics/documents.ts';

const boundary = { left: 'bore', right: 'rim', bottom: 'floor', top: 'roof' };
const body = (inner, boundaries, outputs = {}, names = boundary) =>
  build({
    geometry: {
      regions: {
        body: {
          outline: {
            rectangle: [
              [inner, 0],
              ['a + 2', 1],
            ],
            boundary: names,
          },
        },
      },
    },
    mesh: { size: 2, grading: 1 },
    physics: {
      ...{ type: 'elasticity', axisymmetric: true, modulus: 90, poisson: 0.25, density: 3 },
      boundaries,
    },
    outputs,
  });

describe('the axis', () => {
  const sag = { sag: { mean: 'uy' } };
  const loaded = { rim: 'clamped', roof: { pressure: 1 } };

  test.each(['clamped', { displacement: [0, 0] }, { spring: 4 }, { traction: [0, 1] }])(
    'cannot be given %j',
    (bore) => {
      expect(() => body(0, { ...loaded, bore })).toThrow('boundaries.bore: it lies on the axis');
    },
  );

  test('is not held by a boundary that runs along it, nor changed by what is true of it', () => {
    const wanted = outputsAt(body(0, loaded, sag), [1.2]).sag;
    for (const system of [
      body(0, loaded, sag, { ...boundary, left: 'rim' }),
      body(0, { ...loaded, bore: 'symmetry' }, sag),
      body(0, { ...loaded, bore: { displacement: [0, 'free'] } }, sag),
    ])
      expect(outputsAt(system, [1.2]).sag / wanted).toBeCloseTo(1, 10);
  });
});

describe.each([0, 1])('a given ux on a face from x = %d', (inner) => {
  const spread = (ux) => ({ displacement: [ux, 'free'] });

  test.each(['0.01 * x', '-(x / 100 - 2 * x * 0.01)', '0.01 * x^1'])('may be %s', (ux) => {
    const boundaries = { floor: { displacement: [ux, 0] }, roof: spread(ux), rim: spread(ux) };
    const outputs = {
      hoop: { mean: 'szz' },
      work: { quantity: 'reaction', over: ['floor', 'roof', 'rim', 'bore'], along: ['x', 0] },
    };
    const { hoop, work } = outputsAt(
      body(inner, { ...boundaries, bore: inner ? spread(ux) : 'free' }, outputs),
      [2],
    );
    expect(hoop).toBeCloseTo(0.9 / 0.75, 10);
    expect(work).toBeCloseTo(2 * 1.2 * Math.PI * (16 - inner), 8);
  });

  test('is refused in plain words if it cannot be divided by the radius', () => {
    const given = (ux) => () => body(inner, { floor: 'symmetry', roof: spread(ux) });
    expect(given(0.01)).toThrow('must be 0 or have x as a factor');
    expect(given('sin(a * x_ref)')).not.toThrow('have x as a factor');
  });
});

test('a ring whose bore closes has a mass whose terms are all semidefinite', () => {
  const system = body('3 - a', { rim: 'clamped' }, { first: { frequency: 1 } });
  const unknowns = new Float64Array(system.unknowns).fill(1, 0, system.unknowns / 2);
  const scale = evaluate(system.stiffness.scales[0], [2]);
  let total = 0;
  for (const { coefficient, matrix } of system.vibration.mass) {
    const part = evaluate(coefficient, [2]) * dot(unknowns, multiply(matrix, unknowns));
    expect(part).toBeGreaterThanOrEqual(0);
    total += part / scale ** 2;
  }
  // That is ∫ ρ ux² for ux = x.
  expect(total).toBeCloseTo((3 * Math.PI * (4 ** 4 - 1)) / 2, 8);
});
