import { simulate, stateSpace } from '@ritz/studies';
import { expect, test } from 'vitest';
import { verify } from '../../src/verify.ts';
import { build, outputsAt, trained } from './documents.ts';

const flows = (places) =>
  `{ ${Object.entries(places).map(([name, keys]) => `${name}: { quantity: heat-flow, ${keys} }`)} }`;
const near = (values, digits = 9) =>
  Object.fromEntries(Object.entries(values).map(([name, x]) => [name, expect.closeTo(x, digits)]));

/** Three regions that meet in a T, in a square of side 2. */
const tee = (physics, outputs, more = '') =>
  build(`
box: { k: [1, 4], w: [0.8, 1.2], g: [0, 2] }
geometry:
  regions:
    a: { outline: { rectangle: [[0, 0], [w, 2]], boundary: { left: west, right: seam } } }
    b: { outline: { rectangle: [[w, 0], [2, 1]], boundary: { bottom: south, right: low } } }
    c: { outline: { rectangle: [[w, 1], [2, 2]], boundary: { right: high } } }
mesh: { size: 0.7, grading: 1 }
physics: { type: diffusion, ${physics} }
outputs: ${flows(outputs)}
training: { samples: 40, tolerance: 1e-3 }
${more}`);
const PARTS = {
  ...Object.fromEntries(
    ['west', 'south', 'low', 'high', 'otherwise', 'a', 'b'].map((name) => [name, `over: ${name}`]),
  ),
  ab: 'from: a, to: b',
  ac: 'over: seam, to: c',
  cb: 'from: c, to: b',
};

test('a solution that the elements hold has its exact flows, where given values share nodes too', () => {
  const given = ['west', 'south', 'low', 'high', 'otherwise'].map(
    (name) => `${name}: { value: x^2 + 3 * y }`,
  );
  const system = tee(`conductivity: k, source: -2 * k, boundaries: { ${given} }`, PARTS);
  const [k, w] = [2, 0.9];
  expect(outputsAt(system, [k, w, 0])).toEqual(
    near({
      ...{
        west: 0,
        south: 3 * k * (2 - w),
        low: -4 * k,
        high: -4 * k,
        otherwise: -3 * k * (2 - w),
      },
      ...{
        a: -4 * k * w,
        b: -2 * k * (2 - w),
        ab: -2 * k * w,
        ac: -2 * k * w,
        cb: 3 * k * (2 - w),
      },
    }),
  );
});

test.each([
  ['P1', ''],
  ['P2', 'seam: { contact: 3 * k },'],
])('with %s every region balances, however coarse the mesh', (element, contact) => {
  const system = tee(
    `element: ${element}, convection: [0, g], source: 5, regions: { b: { conductivity: 30 * k } },
    boundaries: { ${contact} west: { flux: 1 }, south: { value: 7 }, low: { value: y }, high: { transfer: k, ambient: 1 },
      otherwise: { value: 2 } }`,
    PARTS,
  );
  const w = 1.1;
  const q = outputsAt(system, [3, w, 1.5]);
  const sums = {
    all: q.west + q.south + q.low + q.high + q.otherwise,
    b: q.south + q.low - q.ab - q.cb,
  };
  expect(sums).toEqual(near({ all: 20, b: 5 * (2 - w) }));
  expect(q).toMatchObject(near({ west: -2, a: 10 * w, b: 5 * (2 - w) }));
});

const wall = (extrude, physics, outputs, more = '') => `
box: { k: [1, 4], h: [1, 50], t: [0.7, 1.3], hot: [50, 100] }
geometry:
  regions:
    a: { outline: { rectangle: [[0, 0], [t, 1]], boundary: { left: inner, right: joint } } }
    b: { outline: { rectangle: [[t, 0], [2, 1]], boundary: { right: outer } } }
  ${extrude}
mesh: { size: 1, grading: 1 }
physics: { type: diffusion, ${physics} regions: { b: { conductivity: k } },
  boundaries: { inner: { value: hot }, joint: { contact: h }, outer: { transfer: 5, ambient: 20 } } }
outputs: ${outputs}
training: { samples: 40, tolerance: 1e-4 }
${more}`;

test.each(['', 'extrude: [{ thickness: 1, regions: { a: a, b: b } }]'])(
  'a composite wall has the sum of its resistances %s',
  (extrude) => {
    const text = wall(
      extrude,
      '',
      flows({ Q: 'over: joint, from: a', into: 'over: inner, factor: -1' }).replace(
        /}$/,
        ', T: { mean: u, over: joint }, warm: { max: u, over: joint }, cool: { min: u, over: joint } }',
      ),
    );
    const model = trained(build(text));
    const parameters = { k: 2, h: 4, t: 0.8, hot: 90 };
    const Q = 70 / (0.8 + 1 / 4 + 1.2 / 2 + 1 / 5);
    const exact = {
      Q,
      into: Q,
      T: 90 - Q * (0.8 + 1 / 8),
      warm: 90 - Q * 0.8,
      cool: 90 - Q * 1.05,
    };
    for (const size of [1, undefined]) {
      const { outputs, guarantee } = model.answers.solve({ parameters, size });
      expect(guarantee).toBe('rigorous');
      for (const [name, { value, bound }] of Object.entries(outputs))
        expect(Math.abs(value - exact[name])).toBeLessThan(
          size ? bound : Math.min(bound + 1e-11, 1e-6),
        );
    }
    expect(outputsAt(build(text, { refine: true }), Object.values(parameters))).toEqual(
      near(exact),
    );
    const { fields, mesh } = model.answers.field({ parameters }, model.field);
    const points = mesh.points.flat();
    const atJoint = fields.state.values.filter(
      (_, i) => Math.abs(points[i * mesh.dimension] - 0.8) < 1e-9,
    );
    expect([Math.max(...atJoint), Math.min(...atJoint)]).toEqual(
      [0, 1 / 4].map((r) => expect.closeTo(90 - Q * (0.8 + r), 5)),
    );
  },
);

test("a pipe's shells and the contact between them have their resistances", () => {
  const text = wall(
    '',
    'axisymmetric: true,',
    flows({ Q: 'over: inner', across: 'from: a, to: b' }),
  )
    .replace('[[0, 0], [t, 1]]', '[[0.5, 0], [t, 1]]')
    .replace('size: 1,', 'size: 0.1,');
  const R =
    (Math.log(1.2 / 0.5) + 1 / (4 * 1.2) + Math.log(2 / 1.2) / 2 + 1 / (5 * 2)) / (2 * Math.PI);
  const { Q, across } = outputsAt(build(text), [2, 4, 1.2, 90]);
  expect((-Q * R) / 70).toBeCloseTo(1, 4);
  expect(across).toBeCloseTo(-Q, 8);
});

test('in time, what flows in is what is stored, from any start', () => {
  const outputs = flows({ Q: 'over: inner', out: 'over: outer' }).replace(
    /}$/,
    ', E: { integral: 3 * u }, net: { expression: Q + out }, top: { max: u } }',
  );
  const model = trained(
    build(
      wall('', 'capacity: 3,', outputs, 'time: { step: 0.1, initial: 20 + x }').replace(
        '[0.7, 1.3]',
        '[1, 1]',
      ),
    ),
  );
  const { answers } = model;
  const point = { k: 2, h: 4, t: 1, hot: 60 };
  const run = { parameters: { ...point, hot: [90, 50, 70] }, step: 0.1, steps: 3 };
  const first = simulate(answers, { ...run, outputs: ['E'] });
  const starts = [
    [{}, 3 * 42],
    [{ from: { hot: 60 } }, answers.solve({ parameters: point }).outputs.E.value],
    [{ state: first.state }, first.outputs.E.values[2]],
  ];
  for (const [start, before] of starts) {
    const { E, net } = simulate(answers, { ...run, ...start }).outputs;
    const stored = E.values.map((now, k) => (now - (E.values[k - 1] ?? before)) / 0.1);
    stored.forEach((rate, k) => expect(net.values[k]).toBeCloseTo(-rate, 3));
    expect(Math.max(...net.bounds)).toBeLessThan(0.1);
    if (start.state) continue;
    for (const size of [2, undefined])
      expect(verify(model, { run: { ...run, ...start }, size }).withinBounds).toBe(true);
  }
  expect(answers.field({ state: first.state }, model.field).fields.state.values).toContain(70);

  const end = (k) => ({
    parameters: { k },
    run: { ...run, parameters: { h: 4, t: 1, hot: [90] }, steps: 1, from: { hot: 60 } },
  });
  const [low, middle, high] = [1.999, 2, 2.001].map((k) => answers.gradient(end(k)).outputs.Q_end);
  expect(middle.gradient.k.value).toBeCloseTo((high.value - low.value) / 0.002, 1);

  // With no input, net = −E′ = −C_E A x.
  const { A, C } = stateSpace(answers, { parameters: point });
  const rate = A.map((_, j) => C[2].reduce((sum, c, i) => sum + c * A[i][j], 0));
  expect(C[3][0] / rate[0]).toBeCloseTo(-1, 1);
});

test("a slab's first step takes in what backward Euler's closed form says", () => {
  const slab = (factor) =>
    build(`
box: { k: [1, 2] }
geometry: { regions: { a: { outline: { rectangle: [[0, 0], [1, 0.1]], boundary: { left: face } } } } }
mesh: { size: 0.05, grading: 1 }
physics: { type: diffusion, conductivity: k, capacity: 5, boundaries: { face: { value: 10 } } }
time: { step: 0.5 }
outputs: ${flows({ Q: `over: face, factor: ${factor}` })}
training: { samples: 20, tolerance: 1e-4 }`);
  const { Q } = simulate(trained(slab(-10)).answers, {
    parameters: { k: 2 },
    step: 0.5,
    steps: 1,
  }).outputs;
  const depth = Math.sqrt((2 * 0.5) / 5);
  expect(Q.values[0]).toBeCloseTo((2 * 10 * Math.tanh(1 / depth)) / depth, 4);
  expect(() => slab('k')).toThrow(/must be a number/);
});

test('convection across a contact is warned of, and along it is not', () => {
  const warningsOf = (b) =>
    tee(`convection: ${b}, reaction: 1, boundaries: { seam: { contact: 1 } }`, {}).warnings;
  expect(warningsOf('[g, 0]')).toEqual([expect.stringContaining('crosses this contact')]);
  expect(warningsOf('[0, g]')).toEqual([]);
});

test('a point on a contact is refused, at each of its nodes too', () => {
  const at = (y) =>
    build(`
geometry:
  regions:
    a: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { right: seam } } }
    b: { outline: { rectangle: [[1, 0], [2, 1]] } }
mesh: { size: 0.3, grading: 1 }
physics: { type: diffusion, element: P1, reaction: 1, boundaries: { seam: { contact: a } } }
outputs: { T: { value: u, at: [1, ${y}] } }`);
  for (const y of [0.1, 0.25, 0.5]) expect(() => at(y)).toThrow('is on a contact');
});

test('an inner boundary takes a direction, unless it is a sink', () => {
  const sink = tee('source: 1, boundaries: { seam: { value: 0 } }', {
    Q: 'over: seam',
    left: 'over: seam, from: a',
  });
  expect(outputsAt(sink, [1, 0.9, 0])).toEqual(near({ Q: 4, left: 1.8 }));
  const plain = tee('source: 1, boundaries: { low: { value: 0 } }', { Q: 'over: seam' });
  expect(outputsAt(plain, [1, 0.9, 0])).toEqual(near({ Q: 1.8 }));
  expect(plain.warnings).toEqual([expect.stringContaining('out of "a"')]);
  const heater = tee('boundaries: { seam: { flux: 3 }, low: { value: 0 } }', {
    Q: 'over: seam',
    a: 'over: a',
    low: 'over: low',
  });
  expect(outputsAt(heater, [1, 0.9, 0])).toEqual(near({ Q: -6, a: 0, low: 6 }));
});

test('the flow into a region has its share of a heater between it and another', () => {
  const system = tee(
    `regions: { a: { conductivity: k } },
    boundaries: { seam: { flux: 3 }, west: { value: 0 }, low: { value: 0 }, high: { value: 0 } }`,
    { a: 'over: seam, to: a', rest: 'to: [b, c]', west: 'over: west, to: a' },
  );
  // The two sides conduct k and 1, and share the 6 that it makes.
  expect(outputsAt(system, [2, 1, 0])).toEqual(near({ a: 4, rest: 2, west: -4 }));
});

test.each([
  ['west: { contact: 1 }', 'over: a', /just one side/],
  ['otherwise: { contact: 1 }', 'over: a', /just one side/],
  ['seam: { contact: k - 2 }', 'over: a', /must not be negative/],
  ['seam: { contact: 1, flux: 1 }', 'over: a', /does not go with "contact"/],
  ['seam: { contact: 1 }', 'over: west, from: b', /shares no facet/],
  ['seam: { contact: 1 }', 'over: a, from: b', /must be a boundary/],
])('%s with %s is refused', (condition, keys, message) => {
  expect(() => tee(`reaction: 1, boundaries: { ${condition} }`, { Q: keys })).toThrow(message);
});
