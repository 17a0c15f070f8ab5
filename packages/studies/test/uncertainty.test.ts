import { seededRandom } from '@ritz/linalg';
import { UncertaintyAnswer, UncertaintyRequest } from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { uncertainty, uncertaintyParts } from '@ritz/studies';
import { expect, it } from 'vitest';
import { special } from '../src/special.ts';
import { normalQuantile } from '../src/uncertainty/normal-quantile.ts';
import { scrambledSobol } from '../src/uncertainty/sequence.ts';
import { formulaModel } from './closed-forms.ts';

const { PI, sin, cos, exp, sqrt, abs } = Math;
const ask = (model, request) => uncertainty(model, checkShape(UncertaintyRequest, request, ''));
const expectNear = ({ value, standardError }, exact, most) => {
  expect(abs(value - exact)).toBeLessThanOrEqual(4 * standardError + 1e-12);
  expect(standardError).toBeLessThan(most);
};

const circle = { uniform: { min: -PI, max: PI } };
const ISHIGAMI = { parameters: { a: circle, b: circle, c: circle }, sobol: true };
const ishigami = (error?) =>
  formulaModel(
    { a: [-PI, PI], b: [-PI, PI], c: [-PI, PI] },
    { y: (a, b, c) => sin(a) + 7 * sin(b) ** 2 + 0.1 * c ** 4 * sin(a) },
    error,
  );
const line = formulaModel({ x: [-10, 10] }, { y: (x) => x });

it('puts one point in each slice of every axis, and in each cell of the first two', () => {
  const next = scrambledSobol(40, seededRandom(3));
  const points = Array.from({ length: 256 }, () => [...next()]);
  const count = (cellOf) => new Set(points.map(cellOf)).size;
  for (let i = 0; i < 40; i++) expect(count((point) => Math.floor(256 * point[i]))).toBe(256);
  for (const n of [2, 16, 64])
    expect(count(([x, y]) => [Math.floor(n * x), Math.floor((256 / n) * y)].join())).toBe(256);
});

it("gives the moments and indices of Ishigami's function, better than random samples would", () => {
  const answer = checkShape(
    UncertaintyAnswer,
    ask(ishigami(), { ...ISHIGAMI, samples: 32_768 }),
    '',
  );
  const [va, vb, vac] = [(1 + (0.1 * PI ** 4) / 5) ** 2 / 2, 49 / 8, (0.08 * PI ** 8) / 225];
  const total = va + vb + vac;
  const { mean, sd, sobol } = answer.outputs.y;
  expectNear(mean, 3.5, sqrt(total / 32_768) / 5);
  expectNear(sd, sqrt(total), 0.005);
  const exact = { a: [va, va + vac], b: [vb, vb], c: [0, vac] };
  for (const [name, parts] of Object.entries(exact)) {
    expectNear(sobol[name].first, parts[0] / total, 0.004);
    expectNear(sobol[name].total, parts[1] / total, 0.004);
  }
  expect(answer).toMatchObject({ truncated: 0, warnings: [] });
});

it.each([
  [{ normal: { mean: 2, sd: 0.5 } }, 2, 0.5, 2 + 0.5 * 1.6448536269514722],
  [{ uniform: { min: 1, max: 3 } }, 2, 1 / sqrt(3), 2.9],
  [{ triangular: { min: 0, mode: 1, max: 4 } }, 5 / 3, sqrt(13 / 18), 4 - sqrt(0.6)],
  [{ triangular: { min: 0, mode: 1, max: 1 } }, 2 / 3, sqrt(1 / 18), sqrt(0.95)],
  [
    { lognormal: { median: 2, sigma: 0.2 } },
    2 * exp(0.02),
    2 * exp(0.02) * sqrt(exp(0.04) - 1),
    2 * exp(0.2 * 1.6448536269514722),
  ],
  [{ normal: { mean: 2, sd: 0 } }, 2, 0, 2],
])('samples %j', (x, mean, sd, high) => {
  const { y } = ask(line, { parameters: { x } }).outputs;
  expectNear(y.mean, mean, 1e-3);
  expectNear(y.sd, sd, 2e-3);
  // Independent samples would give the widest of these a standard error of 0.017.
  expectNear(y.quantiles[0.95], high, 0.017 / 2);
  expect(y.histogram.shares.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
});

it('keeps quantiles and the histogram right when it thins the values', () => {
  const x = { triangular: { min: 0, mode: 1, max: 1 } };
  const { y } = ask(line, { parameters: { x }, samples: 200_001, quantiles: [0.001, 0.7] }).outputs;
  expectNear(y.quantiles[0.001], sqrt(0.001), 1e-3);
  expectNear(y.quantiles[0.7], sqrt(0.7), 1e-4);
  const { edges, shares } = y.histogram;
  shares.forEach((share, k) => expect(share).toBeCloseTo(edges[k + 1] ** 2 - edges[k] ** 2, 3));
});

it('reports the probability outside the box, and what it could do to an event', () => {
  const answer = ask(line, {
    parameters: { x: { normal: { mean: 10, sd: 1 } } },
    events: { high: { expression: 'y', min: 9 } },
  });
  expect(answer.truncated).toBeCloseTo(0.5, 12);
  expect(answer.warnings).toEqual([expect.stringMatching(/0.50 lies outside the range of x/)]);
  expectNear(answer.outputs.y.mean, 10 - sqrt(2 / PI), 1e-3);
  const { probability, untruncated } = answer.events.high;
  expect(probability).toBeCloseTo(0.682689, 2);
  // Nothing above 10 is known to be in the event, and all of it may be.
  expect(untruncated.lower).toBeCloseTo(0.341345, 2);
  expect(untruncated.upper).toBeCloseTo(0.841345, 2);
});

it.each([
  ['a shift', () => 0.3],
  ['an error that follows the output', (a, b) => -0.4 * cos(2 * b)],
  ['an error that follows another parameter', (a, b, c) => 0.2 * sin(c) + 0.1 * sin(a)],
  [
    'an error in proportion',
    (a, b, c) => -0.1 * (sin(a) + 7 * sin(b) ** 2 + 0.1 * c ** 4 * sin(a)),
  ],
  ['an error that hides the spread', (a) => 30 * cos(a)],
])('bounds what %s does to each statistic', (_, error) => {
  const request = { ...ISHIGAMI, samples: 2000, events: { e: { expression: '2 * y', min: 9 } } };
  const [exact, found] = [ishigami(), ishigami(error)].map((model) => ask(model, request));
  const all = ({ outputs: { y }, events: { e } }) => [
    ...[y.mean, y.sd, ...Object.values(y.quantiles), { ...e, value: e.probability }],
    ...Object.values(y.sobol).flatMap(({ first, total }) => [first, total]),
  ];
  all(found).forEach(({ value, bound }, k) => {
    expect(abs(value - all(exact)[k].value)).toBeLessThanOrEqual(bound + 1e-15);
  });
  expect(found.events.e.lower).toBeLessThanOrEqual(exact.events.e.probability);
  expect(found.events.e.upper).toBeGreaterThanOrEqual(exact.events.e.probability);
});

it('keeps an index from 0 to 1, so that a bound which covers those holds on any samples', () => {
  const x = { uniform: { min: -1, max: 1 } };
  const indices = (error, seed) => {
    const model = formulaModel({ a: [-1, 1], b: [-1, 1] }, { y: (a) => a }, error);
    const request = { parameters: { a: x, b: x }, sobol: true, samples: 32, seed };
    return Object.values(ask(model, request).outputs.y.sobol).flatMap(Object.values);
  };
  for (let seed = 0; seed < 8; seed++) {
    const exact = indices(undefined, seed);
    indices((_, b) => 2 * b, seed).forEach(({ value, bound }, k) =>
      expect(abs(value - exact[k].value)).toBeLessThanOrEqual(bound),
    );
  }
});

it('has every term of its bounds, where they can be worked by hand', () => {
  const [e, x] = [0.05, { uniform: { min: -1, max: 1 } }];
  const model = formulaModel({ a: [-1, 1], b: [-1, 1] }, { y: (a, b) => a + b }, () => e);
  const events = { low: { expression: 'a - y', min: 0 } };
  const answer = ask(model, { parameters: { a: x, b: x }, sobol: true, samples: 8192, events });
  const { mean, sd, quantiles, sobol } = answer.outputs.y;
  for (const { bound } of [mean, sd, quantiles[0.5]]) expect(bound).toBeCloseTo(e, 10);
  expect(answer.events.low.bound).toBeCloseTo(e / 2, 3);
  // The output, and its change with one parameter, both have this root mean square. Each index is ½.
  const s = sqrt(2 / 3);
  const boundOf = (part) => (part + (e * (2 * s + e)) / 2) / (s - e) ** 2;
  expect(sobol.a.first.bound).toBeCloseTo(boundOf(2 * e * s + (s + 2 * e) * 2 * e), 3);
  expect(sobol.a.total.bound).toBeCloseTo(boundOf(2 * e * (s + e)), 3);
});

it('gives the same bits in parts, and other ones for another seed', () => {
  const model = ishigami(() => 1e-3);
  const request = {
    ...ISHIGAMI,
    samples: 5001,
    seed: 7,
    events: { e: { expression: 'y', max: 0 } },
  };
  const count = uncertaintyParts.count(model.surrogate, request);
  expect(count).toBe(7);
  const parts = Array.from({ length: count }, (_, k) =>
    uncertaintyParts.run(model, request, count - 1 - k),
  );
  const shares = [];
  const whole = uncertainty(model, request, { onProgress: (share) => shares.push(share) });
  expect(uncertaintyParts.join(model, request, parts.reverse())).toEqual(whole);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares[0], shares.at(-1)]).toEqual([0, expect.closeTo(1, 1)]);
  expect(ask(model, { ...request, sobol: false }).outputs.y.sd).toEqual(whole.outputs.y.sd);
  expect(ask(model, { ...request, seed: 8 }).outputs.y.sd).not.toEqual(whole.outputs.y.sd);
});

it('interpolates the normal quantile to nine digits', () => {
  const random = seededRandom(1);
  const errors = Array.from({ length: 5000 }, random).map((share) =>
    abs(normalQuantile(share) - special().normal.inv(share, 0, 1)),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-9);
});

it('refuses a study that will not fit in its time', () => {
  expect(() => uncertainty(ishigami(), { ...ISHIGAMI, samples: 1e6 }, { seconds: 0 })).toThrow(
    'samples: 1000000 do not fit in the limit of 0 s; ask for fewer, or run the study as a job',
  );
});

it('leaves out an output that some samples do not define, and answers the others', () => {
  const model = formulaModel({ x: [-1, 9] }, { root: sqrt, y: (x) => x });
  const answer = ask(model, { parameters: { x: { uniform: { min: -1, max: 9 } } }, samples: 64 });
  expect(Object.keys(answer.outputs)).toEqual(['y']);
  expect(answer.unanswered).toEqual({ root: expect.stringContaining('undefined') });
});

const x = { uniform: { min: -1, max: 1 } };
it.each([
  [{ parameters: { x: { gauss: {} } } }, /parameters\.x.*gauss.*normal/],
  [{ parameters: { x: { normal: { mean: 0, sd: -1 } } } }, /x\.normal\.sd.*at least 0, not -1/],
  [{ parameters: { x: { ...x, normal: { mean: 0, sd: 1 } } } }, /at most 1 key/],
  [{ parameters: { x: { uniform: { min: 2, max: 1 } } } }, /x\.uniform: min is 2, above max/],
  [{ parameters: { x: { triangular: { min: 0, mode: 2, max: 1 } } } }, /mode is 2/],
  [{ parameters: { x: { normal: { mean: 300, sd: 1e-320 } } } }, /outside the range from -10/],
  [{ parameters: { x: 1 } }, /give at least one a distribution/],
  [{ parameters: { x, z: 1 } }, /parameter "z"/],
  [{ parameters: { x }, quantiles: [0.9999] }, /0.9999 needs at least 100000 samples/],
  [{ parameters: { x }, events: { e: { expression: 'y' } } }, /events\.e: give min, max or both/],
  [{ parameters: { x }, events: { e: { expression: 'z', min: 0 } } }, /events\.e: .*"z"/],
  [
    { parameters: { x }, events: { e: { expression: 'log(y)', min: 0 } } },
    /at the sample x = -.*"log\(y\)" is not defined/,
  ],
])('refuses %j', (request, message) => {
  expect(() => ask(line, request)).toThrow(message);
});

it('warns of a tail that is too long for the standard errors, and of no other', () => {
  const model = formulaModel(
    { x: [-50, 50] },
    { even: (x) => x, mild: (x) => exp(x / 10), high: exp, low: (x) => -exp(x), flat: () => 3 },
  );
  for (let seed = 0; seed < 10; seed++) {
    const parameters = { x: { normal: { mean: 0, sd: 1 } } };
    expect(ask(model, { parameters, samples: 1000, seed }).warnings).toEqual([
      expect.stringContaining('the distribution of high, low has a long tail'),
    ]);
  }
});
