import { encodeModelFile } from '@ritz/model';
import { answerSweep } from '@ritz/operations';
import { calibrate, pareto, simulate, uncertainty } from '@ritz/studies';
import { beforeAll, describe, expect, test } from 'vitest';
import { disc, discIntegral, ELL, ellIntegral, rod, rodIntegral } from './models.ts';
import { expectWithinThree, freshPoints, modelOf, opened } from './models.ts';

const { PI } = Math;

function expectTrueEstimates(model, exact) {
  for (const parameters of freshPoints(model)) {
    const { value, meshError } = model.answers.solve({ parameters }).outputs.s;
    expectWithinThree(meshError, value - exact(parameters), parameters);
  }
}

test.each([
  ['a curved boundary', `${disc()}\nmesh: { size: 1, curveAngle: 20 }`, discIntegral],
  [
    'a re-entrant corner',
    `${ELL}\nmesh: { size: 0.6, grading: 1 }\noutputs: { s: { integral: u } }`,
    ellIntegral,
  ],
  [
    'a flow',
    `
geometry:
  regions: { duct: { outline: { rectangle: [[0, 0], [a, 1]], boundary: { left: end, right: end } } } }
mesh: { size: 0.4, grading: 1 }
physics: { type: stokes, force: [y^2, 0], boundaries: { end: no-stress, otherwise: no-slip } }
outputs: { s: { quantity: power } }`,
    ({ a }) => a / 112,
  ],
])('with %s, the estimate is within three of the error', async (_, keys, exact) => {
  const model = await modelOf(keys);
  expect(model.warnings).toEqual([]);
  expectTrueEstimates(model, exact);
});

describe('a rod with two loads', () => {
  let model;
  const parameters = { a: 1.5, k: 20, p: 50, end: 1 };
  beforeAll(async () => (model = await modelOf(`${rod('P1')}\nmesh: { size: 0.2 }`)));

  test('has estimates within three of its errors, which leave its bounds alone', () => {
    expectTrueEstimates(model, rodIntegral);
    const { s, twice, area } = model.answers.solve({ parameters }).outputs;
    expect(s.bound).toBeLessThan(s.meshError / 100);
    expectWithinThree(twice.meshError, 2 * (s.value - rodIntegral(parameters)));
    expect(area.meshError).toBe(0);
  });

  test('gives the same in a gradient, a sweep, its CSV and a design', () => {
    const { answers, summary } = model;
    const { meshError } = answers.solve({ parameters }).outputs.s;
    expect(summary.withMeshError).toEqual(['s', 'twice', 'area']);
    expect(answers.gradient({ parameters }).outputs.s.meshError).toBe(meshError);
    const csv = answerSweep(model, { points: [parameters], outputs: ['s'] }, 'csv').toString();
    const [names, cells] = csv.split('\n').map((line) => line.split(','));
    expect(Number(cells[names.indexOf('s.meshError')])).toBe(meshError);
    const design = answers.optimize({ minimize: 's' });
    const there = answers.solve({ parameters: design.parameters }).outputs.s.meshError;
    expect([design.outputs.s.meshError, design.objective.meshError]).toEqual([there, there]);
  });

  test('gives it in a front, in statistics and in a fit', () => {
    const { answers } = model;
    const { p, ...known } = parameters;
    const solve = (at) => answers.solve({ parameters: at }).outputs.s;
    const { value, meshError } = solve(parameters);
    const objectives = [{ minimize: 's' }, { minimize: 'p' }];
    const { front } = pareto(answers, { objectives, fixed: known, count: 3, starts: 1 });
    expect(front.map((own) => [own.outputs.s.meshError, own.objectives[0].meshError])).toEqual(
      [0, 1, 2].map((k) => new Array(2).fill(solve(front[k].parameters).meshError)),
    );
    const spread = { ...known, p: { uniform: { min: p - 1, max: p + 1 } } };
    const { s } = uncertainty(answers, { parameters: spread, samples: 64 }).outputs;
    expect(s.meshError / meshError).toBeCloseTo(1, 2);
    const observations = [{ readings: { s: value } }];
    const request = { unknown: ['p'], parameters: known, observations, noise: { s: 1e-3 } };
    const slope = value - solve({ ...known, p: p + 1 }).value;
    expect(calibrate(answers, request).parameters.p.meshError * slope).toBeCloseTo(meshError, 8);
  });

  test.each([
    ['an axis', (data) => data.outputs[0].steady.size.terms.push({ weight: 1, axes: [4] })],
    ['the logarithm of zero', (data) => data.logs.fill(true)],
    ['an output', (data) => (data.outputs[0].name = 'other')],
    ['a step', (data) => (data.outputs[0].inStep = data.outputs[0].steady)],
    [
      'a centre',
      (data) => {
        const [centres, heights, sharpness] = [3, 1, 4].map((size) => new Float64Array(size));
        data.outputs[0].steady.size.bumps = { centres, heights, sharpness };
      },
    ],
  ])('is refused if its file asks for %s that is not there', async (_, spoil) => {
    const spoilt = structuredClone(model.file.model);
    spoil(spoilt.meshErrors);
    const [field, source] = [await model.file.readField(), await model.file.readSource()];
    const { bytes } = encodeModelFile({ model: spoilt, field, source, producer: '0' });
    await expect(opened(bytes)).rejects.toThrow(/mesh's error/);
  });
});

test("a run's estimate sees the early error, which the steady state does not have", async () => {
  const model = await modelOf(`
geometry: { regions: { slab: { outline: { rectangle: [[0, 0], [a, 0.5]], boundary: { left: hot } } } } }
mesh: { size: 0.3 }
physics: { type: diffusion, capacity: 1, boundaries: { hot: { value: 1 } } }
time: { step: 0.005 }
outputs: { s: { mean: u } }`);
  expect(model.answers.solve({ parameters: { a: 1.7 } }).outputs.s.meshError).toBe(0);
  for (const step of [0.005, 0.05]) {
    const { values, meshError } = simulate(model.answers, {
      parameters: { a: 1.7 },
      step,
      steps: 20,
    }).outputs.s;
    // Backward Euler on each of the slab's modes.
    const errors = values.map((value, k) => {
      let exact = 1;
      for (let n = 1; n < 4000; n += 2)
        exact -= 8 / (n * PI) ** 2 / (1 + step * ((n * PI) / 3.4) ** 2) ** (k + 1);
      return Math.abs(value - exact);
    });
    expectWithinThree(meshError, Math.max(...errors), step);
  }
});

test('a slope at a re-entrant corner is singular, and one away from it is not', async () => {
  const model = await modelOf(`${ELL}
mesh: { size: 0.8, grading: 1 }
outputs:
  corner: { value: u_x + u_y, at: [0, 0] }
  away: { value: u_x, at: [0.3 * a, 0.1 * a] }
  s: { integral: u }`);
  const { corner, away, s } = model.answers.solve({ parameters: { a: 1 } }).outputs;
  expect(model.warnings).toEqual([
    expect.stringMatching(/^corner is singular and does not converge/),
  ]);
  expect([corner.singular, away.singular, s.singular]).toEqual([true, undefined, undefined]);
  expect(corner.meshError).toBeGreaterThan(Math.abs(corner.value));
});

test('a tolerance far below the error of the mesh is warned of, and the estimate can be declined', async () => {
  const keys = (more) =>
    `${disc()}\nmesh: { size: 1, curveAngle: 20${more} }\ntraining: { tolerance: 1e-7 }`;
  expect((await modelOf(keys(''))).warnings).toEqual([
    expect.stringMatching(/far below the mesh's/),
  ]);
  const declined = await modelOf(keys(', estimateError: false'));
  expect(declined.warnings).toEqual([]);
  expect(declined.answers.solve({ parameters: { a: 1 } }).outputs.s).not.toHaveProperty(
    'meshError',
  );
});
