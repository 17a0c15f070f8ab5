import { encodeModelFile } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import { answerSweep, exportFmu, openModel } from '@ritz/operations';
import { parseDocument } from '@ritz/problem/document';
import { simulate, stateSpace } from '@ritz/studies';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { verify } from '../../src/verify.ts';
import { build, outputsAt, trained } from './documents.ts';

// T = 20 + power (1 / k + 1 / h), so the resistance is 1 / k + 1 / h.
const bar = (more = '', physics = '') => `
box: { k: [1, 10], h: [1, 10], power: [0, 5] }
geometry: { regions: { a: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: hot, right: cold } } } } }
mesh: { size: 0.5, grading: 1 }
physics: { type: diffusion, diffusion: k, ${physics} boundaries: { hot: { flux: power }, cold: { transfer: h, ambient: 20 } } }
outputs:
  T: { mean: u, over: hot }
  R: { expression: (T - 20) / power }
  far: { mean: u, over: cold }
  square: { expression: R^2 }
  worst: { expression: "max(T, 21)" }
training: { samples: 20, ${more} }`;
const steady = trained(build(bar()));
const within = ({ value, bound }, exact) => Math.abs(value - exact) <= bound + 1e-11;

const fileOf = ({ model, field }) => {
  const source = { document: {}, files: new Map() };
  return openModelFile(encodeModelFile({ model, field, source, producer: '0' }).bytes, 'file');
};

test('bounds are carried through to values, gradients and Hessians, however poor the basis', () => {
  const [k, h] = [9, 1.5];
  const R = 1 / k + 1 / h;
  for (const size of [1, undefined]) {
    const { outputs } = steady.answers.gradient({
      parameters: { k, h, power: 2 },
      hessian: true,
      size,
    });
    const { gradient, hessian, bound } = outputs.square;
    expect(Object.keys(outputs).slice(0, 4)).toEqual(['T', 'R', 'far', 'square']);
    expect(within(outputs.square, R ** 2) && within(outputs.R.gradient.power, 0)).toBe(true);
    expect(within(gradient.h, (-2 * R) / h ** 2) && within(gradient.k, (-2 * R) / k ** 2)).toBe(
      true,
    );
    expect(within(hessian.k.h, 2 / (k * h) ** 2)).toBe(true);
    expect(within(hessian.h.h, 2 / h ** 4 + (4 * R) / h ** 3)).toBe(true);
    if (size) expect(Math.abs(outputs.square.value - R ** 2)).toBeGreaterThan(1e-6);
    else expect(Math.max(bound, hessian.h.h.bound)).toBeLessThan(1e-6);
  }
});

test('a division by zero leaves the other outputs whole', async () => {
  const parameters = { k: 2, h: 2, power: 0 };
  const { outputs, unanswered } = steady.answers.solve({ parameters });
  expect(Object.keys(outputs)).toEqual(['T', 'far', 'worst']);
  expect(Object.keys(unanswered)).toEqual(['R', 'square']);
  const model = openModel(await fileOf(steady));
  expect(model.summary.outputs).toEqual(['T', 'R', 'far', 'square', 'worst']);
  const csv = answerSweep(model, { points: [parameters], outputs: ['R'] }, 'csv');
  expect(String(csv)).toMatch(/\n2,2,0,,,,,\d+,rigorous/);
  expect(verify(steady, { points: [parameters] }).withinBounds).toBe(true);
  expect(steady.answers.optimize({ minimize: 'T', fixed: { power: 0 } }).unanswered).toHaveProperty(
    'R',
  );
});

test('a kink within the bounds has a gradient that holds both sides, and no Hessian', () => {
  const query = { parameters: { k: 2, h: 2, power: 1 } };
  const slope = steady.answers.gradient(query).outputs.worst.gradient.power;
  expect(within(slope, 0) && within(slope, 1)).toBe(true);
  expect(steady.answers.gradient({ ...query, hessian: true }).unanswered).toEqual({
    worst: expect.stringContaining('kink'),
  });
});

test('they are verified and optimized, in a model of cells too', () => {
  const cells = trained(build(bar('maxSize: 1, maxCells: 2')));
  expect(cells.model.kind).toBe('local');
  const report = verify(cells, { count: 3 });
  expect(report.withinBounds).toBe(true);
  const [{ parameters, outputs }] = report.points;
  expect(outputs.R.full).toBeCloseTo(1 / parameters.k + 1 / parameters.h, 9);
  const best = steady.answers.optimize({ minimize: 'R + k / 9', fixed: { h: 2, power: 1 } });
  expect(best.parameters.k).toBeCloseTo(3, 4);
});

test('in time they are taken at each step, and exports keep what they can', async () => {
  const moving = trained(build(`${bar('', 'capacity: 1,')}\ntime: { step: 0.1, initial: 20 }`));
  const { answers } = moving;
  const run = { parameters: { k: 2, h: 4, power: [2, 0, 4] }, step: 0.1, steps: 3 };
  const { T } = simulate(answers, run).outputs;
  const { square } = simulate(answers, { ...run, outputs: ['square'] }).outputs;
  expect([square.values[1], square.bounds[1]]).toEqual([null, null]);
  expect(square.values[2]).toBeCloseTo(((T.values[2] - 20) / 4) ** 2, 12);
  expect(square.stepError).toBeGreaterThan(0);
  expect(verify(moving, { run }).run).toMatchObject({
    withinBounds: true,
    outputs: { square: {} },
  });
  const over = answers.gradient({
    run: { ...run, parameters: { power: [2, 0, 4] } },
    parameters: { k: 2, h: 4 },
  });
  expect(Object.keys(over.unanswered)).toEqual([
    'R_peak',
    'R_integral',
    'square_peak',
    'square_integral',
  ]);
  expect(over.outputs.R_end.gradient.k.value).toBeCloseTo(
    over.outputs.T_end.gradient.k.value / 4,
    12,
  );

  const { C } = stateSpace(answers, { parameters: { k: 2, h: 4, power: 2 }, size: 2 });
  C[0].forEach((entry, j) => expect(C[1][j]).toBeCloseTo(entry / 2, 12));
  const unit = unzipSync(exportFmu(openModel(await fileOf(moving)), {}));
  const text = Buffer.from(unit['modelDescription.xml']).toString();
  expect(text).toMatch(/Left out.*R, square, worst/);
  expect(text.match(/(?<=name=")\w+(?=\.bound)/g)).toEqual(['T', 'far']);
});

test.each([
  ['a: { expression: b }, b: { mean: u }', /"b" comes later/],
  ['a: { expression: a + 1 }', /its own name/],
  ['a: { expression: k, mean: u }', /does not go with "expression"/],
  ['a: [{ expression: k }, { mean: u }]', /other parts/],
  ['a: { expression: u }', /name.*"u"/],
])('%s is refused', (outputs, message) => {
  expect(() => build(bar().replace(/outputs:[^]*/, `outputs: { ${outputs} }`))).toThrow(message);
});

test('a file whose expression is out of place, or uses a later output, is refused', async () => {
  for (const change of [{ place: 7 }, { place: -1 }, { expression: 'far' }, { name: 'T' }]) {
    const expressions = [{ ...steady.model.expressions[0], ...change }];
    await expect(fileOf({ ...steady, model: { ...steady.model, expressions } })).rejects.toThrow(
      /damaged/,
    );
  }
});

test('data may have kinks, in the parameters and in position', () => {
  const data = 'source: "max(0, k - 20) + abs(x - 0.5) * max(0, 1 - 1000 * abs(h - 3.21))",';
  const system = build(bar('', data).replace('diffusion: k', 'diffusion: "min(k, 4)"'));
  const plain = build(bar('', 'source: abs(x - 0.5),'));
  expect(outputsAt(system, [7, 3.21, 1]).T).toBeCloseTo(outputsAt(plain, [4, 3.21, 1]).T, 10);
  expect(outputsAt(system, [2, 5, 1]).T).toBeCloseTo(20.7, 10);
  expect(verify(trained(system), { count: 3 }).withinBounds).toBe(true);
});

test("YAML's commas do not cut a call of min or max", () => {
  const { define, physics } = parseDocument(`
version: 1
name: commas
parameters: [{ name: k, min: 1, max: 2 }]
define: { a: max(k, min(2,3), 0) * 2, b: 1 }
geometry: { regions: { a: { outline: { rectangle: [[0, 0], [1, 1]] } } } }
physics: { type: diffusion, convection: [min(k, -1), 0] }`);
  expect(define).toEqual({ a: 'max(k, min(2, 3), 0) * 2', b: 1 });
  expect(physics.convection).toEqual(['min(k, -1)', 0]);
});
