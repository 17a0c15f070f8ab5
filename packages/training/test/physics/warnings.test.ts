import { expect, test } from 'vitest';
import { shortfall } from '../../src/warnings.ts';
import { build, trained } from './documents.ts';

const bar = (right, more = '') =>
  build(`
box: { k: [1, 10], h: [1, 10] }
geometry:
  regions:
    a: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: hot, right: seam } } }
    b: { outline: { rectangle: [[1, 0], [2, 1]], boundary: { right: cold } } }
mesh: { size: 0.5, grading: 1 }
physics: { type: diffusion, diffusion: k, boundaries: { hot: { flux: 1 }, cold: ${right}, ${more} } }
outputs: { T: { mean: u, over: hot } }
training: { samples: 20 }`);

test.each([1e20, 1e30])('a transfer of %d that ruins a bound is warned of', (transfer) => {
  const { model, answers } = trained(bar(`{ transfer: ${transfer}, ambient: 20 }`));
  const { lower, upper } = answers.solve({ parameters: { k: 1, h: 1 } }).outputs.T;
  expect(lower < 22 && 22 < upper).toBe(true);
  expect(model.training.warnings).toEqual([expect.stringMatching(/yet T has a bound of.*"value"/)]);
});

test('a wide output is warned of when the tolerance is narrowly missed too', () => {
  const system = bar('{ transfer: 1e20, ambient: 20 }');
  const training = { ...system.training, tolerance: 1e-17 };
  expect(trained({ ...system, training }).model.training.warnings).toEqual([
    expect.stringMatching(/short of the tolerance/),
    expect.stringMatching(/small, yet T has a bound of.*narrow the/),
  ]);
});

test('a transfer between two regions is called a sink', () => {
  expect(bar('{ value: 0 }', 'seam: { transfer: h }').warnings).toEqual([
    expect.stringMatching(/no contact resistance.*write "contact"/),
  ]);
});

/** A unit square, and another rectangle. */
const pair = (corners, physics) =>
  build(`
geometry:
  regions:
    a: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: west, right: seam } } }
    b: { outline: { rectangle: ${corners} } }
mesh: { size: 1, grading: 1 }
physics: { ${physics} }
outputs: { m: { mean: u } }`);
const HELD = 'type: diffusion, source: a, boundaries: { seam: { value: 0 } }';
const FLOW = 'boundaries: { west: { pressure: a }, seam: no-slip, otherwise: no-stress }';

test.each([
  ['[[1, 0], [2, 1]]', HELD, []],
  ['[[1, 0], [2, 0.5]]', HELD, [/part of the boundary "seam" lies inside the shape, as at \(1, 0/]],
  ['[[1, 1], [2, 2]]', HELD, [/share only points, as at \(1, 1\)/]],
  ['[[1, 0], [2, 1]]', `type: stokes, ${FLOW}`, [/seam: it has fluid on both sides.*leaks/]],
  ['[[1, 0], [2, 1]]', `type: navier-stokes, ${FLOW}`, [/leaks/]],
])('a square beside %s, with %s, has the warnings %s', (corners, physics, warnings) => {
  expect(pair(corners, physics).warnings).toEqual(warnings.map((w) => expect.stringMatching(w)));
});

test('a separate part of a flow needs an outlet of its own', () => {
  const physics = 'type: stokes, boundaries: { west: no-stress, otherwise: no-slip }';
  expect(() => pair('[[2, 0], [3, 1]]', physics)).toThrow(/in the region "b", which has no outlet/);
});

test('a fit that leaves parameters free says so, and asks for no larger basis', () => {
  const { model, answers } = trained(bar('{ transfer: h }'));
  expect(model.training.warnings).toEqual([]);
  const fit = (fixed) => answers.optimize({ minimize: '(T - 0.9)^2', fixed });
  expect(fit({}).certificateReason).toMatch(/^the objective does not determine k and h separately/);
  // T = 2 / k + 1 / h.
  const { parameters, certificate } = fit({ h: 2 });
  expect(Math.abs(parameters.k - 5)).toBeLessThanOrEqual(certificate.distance);
});

test('a training that falls short says that its bounds hold only if they are rigorous', () => {
  const said = (guarantee) =>
    shortfall([{}], [0.1], { size: 3, guarantee }, { maxSize: 3, tolerance: 1e-6 })[0];
  expect(said('rigorous')).toMatch(/still holds/);
  expect(said('estimate')).not.toMatch(/still holds/);
});

test('one triangle of a symmetric matrix is warned of', () => {
  const warningsOf = (symmetry, entries) => {
    const text = `%%MatrixMarket matrix coordinate real ${symmetry}\n2 2 3\n1 1 2\n2 2 2\n${entries}\n`;
    const system = {
      operator: [{ coefficient: 'a', matrix: 'a.mtx' }],
      load: [{ coefficient: 1, vector: 'f.txt' }],
    };
    const files = { 'a.mtx': Buffer.from(text), 'f.txt': Buffer.from('1 1') };
    return build({ system }, { files }).warnings;
  };
  expect(warningsOf('general', '1 2 -1')).toEqual([expect.stringMatching(/^a.mtx .* only above/)]);
  expect(warningsOf('general', '2 1 -1')).toEqual([expect.stringContaining('only below')]);
  expect(warningsOf('symmetric', '2 1 -1')).toEqual([]);
});
