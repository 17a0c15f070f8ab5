import { describe, expect, test } from 'vitest';
import { refusal } from '../../../problem/test/problems.ts';
import { verify, withMeshError } from '../../src/index.ts';
import { survey } from '../../src/index.ts';
import { eigenvalues, innerProduct, matrixAt } from '../oracle.ts';
import { build, outputsAt, trained } from './documents.ts';

/** A unit square, and beside it a block of width a. */
const BLOCKS = `
    first: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: left, right: seam } } }
    second: { outline: { rectangle: [[1, 0], [1 + a, 1]], boundary: { right: right } } }`;
const ENDS = 'boundaries: { left: { value: 0 }, right: { flux: 1 } }';

const blocks = (physics = ENDS, outputs = '', more = '', options = {}) =>
  build(
    `
geometry:
  regions: ${BLOCKS}
    ${more}
mesh: { size: 0.5, grading: 1 }
physics: { type: diffusion, ${physics} }
outputs: { ${outputs} }
training: { samples: 20 }`,
    options,
  );

describe('outputs of u = x', () => {
  test.each([
    ['{ integral: u }', 2.5 ** 2 / 2],
    ['{ mean: u, over: second }', 1.75],
    ['{ integral: u^2, over: [left, right] }', 2.5 ** 2],
    ['{ mean: u, over: seam }', 1],
    ['{ integral: u_x * n_x + u_y * n_y, over: left }', -1],
    ['{ integral: 1, over: second, constant: a^2 }', 3.75],
    ['{ integral: x^20 * u, over: first }', 1 / 22],
    ['{ value: u, at: [0.3, 0.77] }', 0.3],
    ['{ value: u * u_x, at: [1 + a / 3, 0.5] }', 1.5],
    ['{ value: u, atReference: [2.5, 1] }', 2.5],
    ['{ misfit: L2, target: 2 * x, over: first }', 1 / 6],
    ['{ misfit: gradient, target: x + 3 * y }', 4.5 * 2.5],
    ['{ misfit: H1, target: 0, over: first }', 2 / 3],
    // The target is carried along with the block, from a = 1: u − z = (x − 1) / 3.
    ['{ misfit: L2, target: { a: 1 }, over: second }', 1.5 ** 3 / 54],
    ['{ misfit: gradient, target: { a: 1 } }', 1.5 / 18],
    ['[{ integral: u, over: right }, { mean: -u, over: first }]', 2],
  ])('%s', (output, expected) => {
    expect(outputsAt(blocks(ENDS, `s: ${output}`), [1.5]).s).toBeCloseTo(expected, 11);
  });
});

test('a source on a boundary between cells counts once', () => {
  const system = blocks(
    'boundaries: { left: { value: 0 }, seam: { flux: a } }',
    's: { mean: u, over: right }',
  );
  expect(outputsAt(system, [1.5]).s).toBeCloseTo(1.5, 11);
});

test('linearly dependent terms are merged', () => {
  // Their coefficients span 1, a and 1/a.
  expect(
    blocks(`${ENDS}, reaction: 2, regions: { first: { diffusion: 1 + a } }`).operator,
  ).toHaveLength(3);
});

test('a narrow peak of a coefficient is not merged away', () => {
  const peak = '1 + 3 * exp(-(1000 * (a - 1.2345))^2)';
  const system = blocks(
    `${ENDS}, regions: { first: { diffusion: ${peak} } }`,
    's: { mean: u, over: seam }',
  );
  expect(outputsAt(system, [1.2345]).s).toBeCloseTo(1 / 4, 11);
});

test.each([
  ['[0, 30]', 'exp(a)', 'exp(a) - 1', 0, 1 / 2],
  ['[0, 2000]', 'a^4', 'a^4 - 1', 1, 1 / 2],
  ['[0, 2000]', 'a^5', 'a^5 + a', 1, 7 / 2],
  ['[-1e7, 1e7]', 'a^3', 'a^3 - a', 0.5, -1 / 2],
])('on %s, %s does not stand for %s', (range, first, second, a, truth) => {
  // At the right end u is half the first source, and three halves of the second.
  const system = build(`
box: { a: ${range} }
geometry:
  regions:
    first: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: left } } }
    second: { outline: { rectangle: [[1, 0], [2, 1]], boundary: { right: right } } }
mesh: { size: 0.5, grading: 1 }
physics:
  type: diffusion
  element: P2
  boundaries: { left: { value: 0 } }
  regions: { first: { source: ${first} }, second: { source: ${second} } }
outputs: { s: { mean: u, over: right } }
training: { samples: 20 }`);
  const { lower, upper } = trained(system).answers.solve({ parameters: { a } }).outputs.s;
  expect(lower).toBeLessThanOrEqual(truth);
  expect(upper).toBeGreaterThanOrEqual(truth);
  expect(outputsAt(system, [a]).s).toBeCloseTo(truth, 11);
});

test('a Robin term keeps the stability bound below that of the tensors alone', () => {
  const { answers } = trained(blocks('source: 1, boundaries: { otherwise: { transfer: a^-8 } }'));
  const { lower, method } = answers.errorBound({ parameters: { a: 2 } }).stability;
  // A constant function has only the Robin term's energy.
  expect(lower).toBeLessThanOrEqual((8 * 2 ** -8) / (7 * 1.5 ** -8));
  expect(lower).toBeGreaterThan(0.09);
  expect(method).toBe('subdomain-tensors');
});

test.each([
  ['diffusion: 1 + a^4 * y^2', 'subdomain-tensors'],
  ['diffusion: 1.1 - a * (y - 0.5)', 'scm'],
  ['diffusion: 2.1 - a * y', 'scm'],
  ['convection: [5 * a * y * (1 - y), 0]', 'subdomain-tensors'],
  ['convection: [-0.2 * a, 0]', 'scm'],
  ['reaction: 0.3 * (1.5 - a)', 'scm'],
])('with %s, the stability bound is by %s and below the true constant', (data, method) => {
  const system = blocks(`element: P1, ${ENDS}, ${data}`);
  const { answers } = trained(system);
  const { free, x } = innerProduct(system);
  for (const a of [1, 1.3, 2]) {
    const operator = matrixAt(system.operator, system.unknowns, [a]).selection(free, free);
    const { stability } = answers.errorBound({ parameters: { a } });
    expect(stability.method).toBe(method);
    expect(stability.lower).toBeLessThanOrEqual(eigenvalues(operator, x)[0]);
  }
});

test('a mesh too coarse for the convection is warned of', () => {
  const warnings = (speed) => blocks(`${ENDS}, convection: [${speed} * a, 0]`).warnings;
  expect(warnings(5)).toEqual([]);
  const [warning] = warnings(500);
  expect(warning).toMatch(
    /^physics.convection: the cell Péclet number reaches \S+ at .* when a = 2/,
  );
  // |b| h / 2k, for nodes about 0.25 apart.
  expect(Number(/reaches (\S+)/.exec(warning)[1]) / 125).toBeCloseTo(1, 0);
});

test("one refinement estimates the mesh's own error", () => {
  const wall = (refine) =>
    blocks(
      'element: P1, source: 2, boundaries: { left: { value: 0 }, right: { value: 0 } }',
      's: { integral: u }',
      '',
      { refine },
    );
  const report = verify(trained(wall(false)), { points: [{ a: 2 }] });
  const { points, refinedUnknowns } = withMeshError(report, wall(true), () => {});
  const { full, refined, meshError } = points[0].outputs.s;
  const exact = 3 ** 3 / 6;
  expect(report.withinBounds).toBe(true);
  expect(refinedUnknowns).toBe(wall(true).unknowns);
  expect((exact - full) / (exact - refined)).toBeCloseTo(4, 0);
  expect(meshError / (exact - full)).toBeCloseTo(1.5, 1);
});

describe('refusals', () => {
  test.each([
    ['source: 1', /physics.boundaries: no condition fixes the solution/],
    ['boundaries: { left: { transfer: 0 } }', /no condition fixes the solution/],
    ['boundaries: { lefft: { value: 0 } }', /unknown boundary "lefft"; did you mean "left".*seam/],
    ['boundaries: { first: { value: 0 } }', /"first" is a region, not a boundary/],
    ['boundaries: { left: { value: 0, flux: 1 } }', /left.flux: has no effect/],
    ['boundaries: { left: { ambient: 1 } }', /needs "transfer"/],
    ['boundaries: { left: { value: 1 / y } }', /left.value: .* has no finite value at \(0, 0\)/],
    [`${ENDS}, regions: { frist: { source: 1 } }`, /unknown region "frist".*first, second/],
    [`${ENDS}, source: z`, /z has no meaning in two dimensions/],
    [`${ENDS}, source: u_x`, /physics.source: .*"u_x"/],
    [`${ENDS}, source: y / (a - 1.5)`, /undefined at a = 1.5/],
    [`${ENDS}, diffusion: a - 1.2`, /diffusion: must be positive, but is not at .* when a = 1/],
    [`${ENDS}, diffusion: [[1, 0.1], [0, 1]]`, /must be symmetric/],
    [`${ENDS}, diffusion: [[1, a], [a, 3]]`, /must be positive definite.* when a = 2/],
    [`${ENDS}, convection: [1, 0, 0]`, /convection: needs 2 entries/],
  ])('of physics: %s', (physics, message) => {
    expect(refusal(() => blocks(physics))).toMatch(message);
  });

  test.each([
    ['{ integral: u^3 }', /at most quadratic/],
    ['{ integral: sqrt(u) }', /"sqrt\(u\)" is not a polynomial in the solution/],
    ['{ integral: n_x }', /this is no boundary/],
    ['{ integral: u_x, over: seam }', /two values on a boundary that lies between cells/],
    ['{ integral: u, over: [first, left] }', /mixes regions and boundaries/],
    ['{ mean: u, over: rihgt }', /did you mean "right"/],
    ['{ value: u, at: [1.5, 0.5] }', /the mesh moves past this point.*atReference/],
    ['{ value: u, at: [-1, 0.5] }', /outside the mesh/],
    ['{ value: u }', /needs either "at" or "atReference"/],
    ['{ misfit: L2 }', /"target" is missing/],
    ['{ misfit: L2, target: { a: 3 } }', /outside the parameter's range/],
    ['[{ misfit: L2, target: { a: 1 } }, { integral: u }]', /an output of its own/],
  ])('of outputs: %s', (output, message) => {
    expect(refusal(() => blocks(ENDS, `s: ${output}`))).toMatch(message);
  });

  test('of a separate part that nothing fixes', () => {
    const island = 'island: { outline: { rectangle: [[0, 2], [1, 3]] } }';
    expect(refusal(() => blocks(ENDS, '', island))).toMatch(
      /separate part .* in the region "island"/,
    );
  });

  test('of an operator that is not coercive', () => {
    expect(refusal(() => trained(blocks(`${ENDS}, reaction: -10 * a`)))).toMatch(
      /coercive|definite/,
    );
  });

  test.each([
    ['P2', 0.001, '', '1,000,000'],
    ['P1', 0.0005, '', '8,000,000'],
    ['P1', 0.006, 'extrude: [{ thickness: 1 }]', '8,000,000'],
  ])('of too many %s cells, at size %d %s', (element, size, extrude, limit) => {
    const document = `
geometry: { regions: { p: { outline: { rectangle: [[0, 0], [1, 1]] } } }, ${extrude} }
mesh: { size: ${size} }
physics: { type: diffusion, element: ${element}, reaction: 1 }`;
    expect(refusal(() => build(document))).toContain(`mesh would have over ${limit} cells`);
  });
});

// Each large coefficient is merged with a small one, and so is a little negative at a = 2.
const NEARLY = '(1.9999999999999 - a)';
const COUPLED = `diffusion: [[b, 0.1 * ${NEARLY}], [0.1 * ${NEARLY}, b]]`;

test.each([
  ['reaction with convection', `diffusion: b, convection: [1e-9 * ${NEARLY}, 0]`, 1e13, 0],
  ['reaction with diffusion', COUPLED, 1e13, 0],
  ['a Robin term with diffusion', COUPLED, 0, 1e12],
])('the stability bound holds for the operator that merges %s', (_, data, reaction, transfer) => {
  const system = build(`
box: { a: [1, 2], b: [1, 2] }
geometry:
  regions:
    all: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: left, right: right } } }
mesh: { size: 0.5, grading: 1 }
physics: { type: diffusion, element: P1, source: 1, ${data}, reaction: ${reaction} * (2 - a),
  boundaries: { left: { value: 0 }, right: { transfer: ${transfer} * (2 - a) } } }
outputs: { s: { integral: u } }
training: { samples: 20 }`);
  expect(system.operator).toHaveLength(2);
  const { answers } = trained(system);
  const { free, x } = innerProduct(system);
  const expectTrueAt = (a) => {
    const direct = system.assembledAt([a, 1]);
    const parameters = { a, b: 1 };
    const { stability } = answers.errorBound({ parameters });
    expect(stability.method).toBe('subdomain-tensors');
    for (const { operator, unknowns } of [system, direct]) {
      const matrix = matrixAt(operator, unknowns, [a, 1]).selection(free, free);
      expect(stability.lower).toBeLessThanOrEqual(eigenvalues(matrix, x)[0]);
    }
    const { upper } = answers.solve({ parameters, size: 1 }).outputs.s;
    expect(upper).toBeGreaterThanOrEqual(outputsAt(direct, [a, 1]).s);
  };
  expectTrueAt(2 - 1e-11);
  // At a = 2, what the merge lost of a reaction of 1e13 outweighs the diffusion.
  if (reaction === 0) expectTrueAt(2);
  else expect(() => expectTrueAt(2)).toThrow('no bound can be given at a = 2');
});

test('a small reaction counts for stability where its coefficient is a difference of others', () => {
  const system = build(`
box: { a: [0.02, 0.98], w: [0.1, 3], h: [1e-6, 1e3], k: [0.1, 10] }
geometry:
  regions:
    first: { outline: { rectangle: [[0, 0], [a, w]] } }
    second: { outline: { rectangle: [[a, 0], [1, w]] } }
mesh: { size: 0.4, grading: 1 }
physics: { type: diffusion, element: P1, source: 1, reaction: h,
  regions: { first: { diffusion: k } }, boundaries: { otherwise: { transfer: h } } }
outputs: { s: { integral: u } }
training: { samples: 20 }`);
  expect(survey(system).stability.method).toBe('subdomain-tensors');
});

test("verifies an enclosed flow's pressure far from the centre of the box", () => {
  const subject = trained(
    build(`
      box: { a: [0.2, 1.4] }
      geometry:
        regions:
          tall: { outline: { rectangle: [[0, 0], [1, 3]] } }
          side: { outline: { rectangle: [[1, a], [2, 3 - a]] } }
      mesh: { size: 0.8 }
      physics: { type: stokes, viscosity: 1, force: [0, 10 * x], boundaries: { otherwise: no-slip } }
      outputs: { power: { quantity: power } }
      training: { tolerance: 1e-5, samples: 30 }
    `),
  );
  const { points } = verify(subject, { points: [{ a: 0.25 }, { a: 1.35 }] });
  for (const { state } of points) expect(state.error).toBeLessThanOrEqual(state.bound);
});

describe('outlines that cross in different layers', () => {
  const stack = (middle) => `
    box: { a: [0.2, 0.6] }
    geometry:
      regions:
        plate: { outline: { rectangle: [[0, 0], [3, 3]] } }
        fin: { outline: { rectangle: [[1.5 - a, 0], [1.5 + a, 3]] } }
        chip: { outline: { rectangle: [[0.5, 1], [2.5, 2]] } }
      extrude:
        - { thickness: 0.5, regions: [chip] }
        - { thickness: 0.25, regions: ${middle} }
        - { thickness: 1, regions: [fin] }
    mesh: { size: 1 }
    physics: { type: diffusion, reaction: 1, source: 1 }
    outputs:
      chip: { integral: u, over: chip }
      fin: { integral: u, over: fin }
      base: { integral: u, over: base }
  `;

  test('give each body its own volume', () => {
    const system = build(stack('{ plate: base, chip: base, fin: base }'));
    for (const a of [0.2, 0.55]) {
      const { chip, fin, base } = outputsAt(system, [a]);
      [chip - 1, fin - 6 * a, base - 2.25].forEach((gap) => expect(gap).toBeCloseTo(0, 10));
    }
  });

  test('are refused where a layer would have two materials in one place', () => {
    expect(() => build(stack('{ plate: base, chip: base, fin: fin }'))).toThrow(
      /chip.*fin|fin.*chip/,
    );
  });
});
