import { answersOf } from '@ritz/operations';
import { beforeAll, describe, expect, test } from 'vitest';
import { directSolver } from '../../src/full/full-problem.ts';
import { verify } from '../../src/index.ts';
import { bar } from '../nonlinear/problems.ts';
import { assemble, integral, movedMesh, solveDense } from './direct.ts';
import { outputsAt, trained } from './documents.ts';

const SPOT = 'exp(-((x - spot)^2 + y^2) / 0.09)';
const bell = ([x, y], spot) => Math.exp(-((x - spot) ** 2 + y ** 2) / 0.09);
const COLD = { left: { value: 0 } };
const MEAN = { s: { mean: 'u' } };
const mesh = { size: 0.1, grading: 1 };

/** The same interpolant, with some of what it leaves out forgotten. */
function forgetting(system, part) {
  const sure = (terms) => terms.filter(({ doubt }) => !doubt);
  if (part === 'load') return { ...system, load: sure(system.load) };
  const outputs = system.outputs.map((own) =>
    part === 'weights' ? { ...own, linear: sure(own.linear) } : { ...own, doubts: [] },
  );
  return { ...system, outputs };
}

test('a source, a flux, an ambient and a weight on a moving shape agree with a dense solve', () => {
  const physics = {
    source: `1 + 9 * ${SPOT}`,
    boundaries: {
      left: { value: 1 },
      top: { flux: 'n_y / (1 + (x - spot)^2)' },
      right: { transfer: 2, ambient: 'cos(3 * spot * y)' },
    },
  };
  const outputs = {
    under: { integral: `u * ${SPOT}` },
    ramp: { integral: 'u_x * sin(spot * x)' },
  };
  const box = { length: [0.9, 1.1], spot: [0.3, 0.7] };
  const more = { length: 'length', mesh, training: { tolerance: 1e-4, samples: 100 } };
  const subject = trained(bar(box, physics, outputs, more));
  expect(subject.model).toMatchObject({ guarantee: 'estimate', training: { converged: true } });
  const [length, spot] = [1.07, 0.41];
  const moved = movedMesh(subject.system, [length, spot]);
  const condition = (name, [x, y]) =>
    ({
      left: { value: 1 },
      top: { flux: 1 / (1 + (x - spot) ** 2) },
      right: { transfer: 2, ambient: Math.cos(3 * spot * y) },
    })[name] ?? {};
  const material = (_, x) => ({ diffusion: 1, source: 1 + 9 * bell(x, spot) });
  const u = solveDense(assemble(moved, material, condition));
  const expected = {
    under: integral(moved.cells, u, (x, value) => value * bell(x, spot)),
    ramp: integral(moved.cells, u, ([x], _, [slope]) => slope * Math.sin(spot * x)),
  };
  const answer = subject.answers.solve({ parameters: { length, spot } });
  for (const [name, { value, bound }] of Object.entries(answer.outputs)) {
    // The reference has a rule of quadrature of its own.
    expect(Math.abs(value - expected[name])).toBeLessThan(bound + 1e-8);
    expect(bound).toBeLessThan(1e-4 * Math.abs(value));
  }
  const { withinBounds, points } = verify(subject, { count: 30 });
  expect(withinBounds).toBe(true);
  const effectivities = points.map(({ state }) => state.bound / state.error);
  expect(effectivities.sort((a, b) => a - b)[15]).toBeLessThan(30);
});

// With a fixed operator the adjoint is exact, so an output's only error is the interpolation's.
describe('a coarse interpolant', () => {
  const coarse = (physics, outputs, more) =>
    bar({ spot: [0.2, 0.8] }, { boundaries: COLD, ...physics }, outputs, {
      mesh,
      training: { tolerance: 0.1, samples: 50 },
      ...more,
    });
  let subject;
  beforeAll(() => void (subject = trained(coarse({ source: SPOT }, MEAN))));

  test.each([
    ['load', { source: SPOT }, MEAN],
    ['weights', { source: 1 }, { s: { integral: `u * ${SPOT}` } }],
    ['number', { source: 1 }, { s: { integral: SPOT } }],
  ])('is within its bounds only with the remainder of its %s', (part, physics, outputs) => {
    const system = coarse(physics, outputs);
    expect(verify(trained(system), { count: 100 }).withinBounds).toBe(true);
    expect(verify(trained(forgetting(system, part)), { count: 5 }).withinBounds).toBe(false);
  });

  test('bounds the state sharply where the remainder is most of its error', () => {
    const { system } = subject;
    const exact = trained({ ...system, training: { ...system.training, tolerance: 1e-9 } });
    const { withinBounds, points } = verify(exact, { count: 100 });
    expect(withinBounds).toBe(true);
    const effectivities = points.map(({ state }) => state.bound / state.error);
    expect(effectivities.sort((a, b) => a - b)[50]).toBeLessThan(30);
  });

  test('allows an output only for what its adjoint sees of the remainder', () => {
    const [output] = subject.model.outputs;
    const form = { ...output.form, remainderShares: undefined };
    const blind = answersOf('id', { ...subject.model, outputs: [{ ...output, form }] });
    const boundOf = (answers) => answers.solve({ parameters: { spot: 0.37 } }).outputs.s.bound;
    expect(boundOf(subject.answers)).toBeLessThan(0.7 * boundOf(blind));
  });

  test('is named where it stops the training', () => {
    const { system } = subject;
    const { model } = trained({ ...system, training: { ...system.training, tolerance: 1e-9 } });
    expect(model.training.warnings.join()).toMatch(/interpolation of the data leaves out/);
  });

  test('bounds the slope and the curvature of the true problem', () => {
    const solve = directSolver(subject.system);
    for (const spot of [0.201, 0.33, 0.5, 0.71, 0.799]) {
      const [before, here, after] = [-1e-4, 0, 1e-4].map((by) => solve([spot + by]).outputs.s);
      const { surrogate } = subject.answers;
      surrogate.moveTo([spot], surrogate.size, 2);
      const { value, bound } = surrogate.outputs[0].evaluate();
      expect(Math.abs(value[1] - (after - before) / 2e-4)).toBeLessThan(bound[1]);
      expect(Math.abs(value[2] - (after - 2 * here + before) / 1e-8)).toBeLessThan(bound[2]);
    }
  });

  test('proves no global optimum', () => {
    const answer = subject.answers.optimize({ minimize: 's', global: true });
    expect(answer.guarantee).toBe('estimate');
    expect(answer.optimumReason).toMatch(/estimates/);
  });

  test('follows a spot that moves in time, and the heat that leaves', () => {
    const outputs = { ...MEAN, lost: { quantity: 'heat-flow', over: 'left' } };
    const system = coarse({ source: SPOT, capacity: 1 }, outputs, { time: { step: 0.5 } });
    const run = { parameters: { spot: [0.2, 0.27, 0.4, 0.4, 0.63, 0.8] }, step: 0.5, steps: 6 };
    expect(verify(trained(system), { run }).withinBounds).toBe(true);
    const exact = {
      ...forgetting(system, 'load'),
      training: { ...system.training, tolerance: 1e-8 },
    };
    expect(verify(trained(exact), { run }).withinBounds).toBe(false);
  });
});

test.each(['(3 * x)^a', 'exp(-30 * (x - 0.1 * a)^2) / (1 + (a - 1) * y)'])(
  'verification takes the same quadrature where %s looks simpler',
  (source) => {
    const subject = trained(bar({ a: [1, 9] }, { source, boundaries: COLD }, MEAN));
    expect(verify(subject, { points: [{ a: 1 }, { a: 4 }, { a: 9 }] }).withinBounds).toBe(true);
  },
);

const unitBox = (names) => Object.fromEntries([...names].map((name) => [name, [0, 1]]));

test.each([
  ['abcdfg', 'exp(12 * x * a * b * c * d * f * g)', [1, 1, 1, 1, 1, 1]],
  ['abcdf', '1 + max(0, x + a + b + c + d + f - 5.7)', [0.99, 0.98, 1, 0.99, 0.97]],
  ['ab', 'exp(a * x) + max(0, 1 - 2000 * (x - 0.6)^2 - 2e4 * (b - 0.4)^2)', [0.5, 0.4]],
])('the estimate holds in the small part of the box %s where %s is large', (names, source, at) => {
  const more = { training: { tolerance: 1e-2, samples: 20 } };
  const subject = trained(bar(unitBox(names), { source, boundaries: COLD }, MEAN, more));
  const point = Object.fromEntries(at.map((value, k) => [names[k], value]));
  expect(verify(subject, { points: [point] }).withinBounds).toBe(true);
});

test('a spot that falls between the sites of the quadrature gets a warning', () => {
  const warningsOf = (radius) => {
    const boundaries = { ...COLD, top: { flux: `exp(-((x - a) / ${radius})^2)` } };
    return bar(unitBox('a'), { boundaries }, MEAN).warnings;
  };
  expect(warningsOf(0.02).join()).toMatch(
    /flux: it is too narrow or too sharp for the mesh when a/,
  );
  expect(warningsOf(0.15)).toEqual([]);
});

test('an integral that cancels is neither refused nor warned of', () => {
  const outputs = { s: { integral: 'sin(a * (y - 0.125)) * exp(a * x)' } };
  expect(bar({ a: [1, 4] }, { source: 1, boundaries: COLD }, outputs).warnings).toEqual([]);
});

test('a conductivity and a given value that are not affine are solved site by site', () => {
  const physics = {
    conductivity: `1 + ${SPOT}`,
    boundaries: { ...COLD, right: { value: 'cos(9 * spot * y)' } },
  };
  const system = bar({ spot: [0.3, 0.7] }, physics, { s: { integral: 'u' } }, { mesh });
  const moved = movedMesh(system, [0.45]);
  const material = (_, x) => ({ diffusion: 1 + bell(x, 0.45) });
  const condition = (name, [, y]) => ({
    value: { left: 0, right: Math.cos(9 * 0.45 * y) }[name],
  });
  const u = solveDense(assemble(moved, material, condition));
  expect(outputsAt(system, [0.45]).s).toBeCloseTo(
    integral(moved.cells, u, (_, value) => value),
    7,
  );
  const subject = trained(system);
  expect(subject.model).toMatchObject({ kind: 'nonlinear', guarantee: 'estimate' });
  expect(verify(subject, { count: 20 }).withinBounds).toBe(true);
});

describe('data that cannot be interpolated', () => {
  const heated = (source, outputs = MEAN, more = {}) =>
    bar({ a: [0, 1], b: [0, 0.25] }, { source, boundaries: COLD, ...more }, outputs, { mesh });

  test.each([
    ['1 / (x - a)', /physics.source: it has no finite value at .* when a = /],
    ['sqrt(x - a)', /physics.source: it has no finite value/],
    ['exp(-1e5 * ((x - a)^2 + (y - b)^2))', /physics.source: 300 terms interpolate it only to/],
  ])('are refused: %s', (source, message) => expect(() => heated(source)).toThrow(message));

  test('get a warning if the tolerance is out of reach', () => {
    expect(heated('abs(x - a + y * b)').warnings[0]).toMatch(/300 terms .* widens the bounds/);
  });

  test.each([
    ['sin(a * y)', /physics.force\[0\]: "sin\(a \* y\)" cannot be made affine/],
    ['exp(x)', /"exp\(x\)" cannot be made affine.*x_ref/],
  ])('stay refused in a flow: %s', (force, message) => {
    const physics = { type: 'stokes', force: [force, 0], boundaries: { otherwise: 'no-slip' } };
    expect(() => bar({ a: [1, 2] }, physics, MEAN, { length: 'a' })).toThrow(message);
  });

  test('name what a nonlinear problem lacks', () => {
    const misfit = { s: { misfit: 'L2', target: 1 } };
    expect(() => heated(1, misfit, { conductivity: 'exp(a * x)' })).toThrow(
      /physics.conductivity: .* cannot be made affine.* but for this: outputs.s/,
    );
  });
});
