import { seededRandom } from '@ritz/linalg';
import { CalibrateAnswer, CalibrateRequest } from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { calibrate } from '@ritz/studies';
import { expect, it } from 'vitest';
import { formulaModel, normalOf } from './closed-forms.ts';

const { sqrt, exp, abs } = Math;
const ask = (model, request, context?) =>
  checkShape(
    CalibrateAnswer,
    calibrate(model, checkShape(CalibrateRequest, request, ''), context),
    'the answer',
  );
const sum = (list) => list.reduce((a, b) => a + b, 0);
const observed = (xs, ys) => xs.map((x, k) => ({ parameters: { x }, readings: { y: ys[k] } }));

const lineWith = (error?) =>
  formulaModel(
    { a: [-20, 20], b: [0.1, 30, 'log'], x: [0, 10] },
    { y: (a, b, x) => a + b * x },
    error,
  );
const line = lineWith();
const [XS, YS] = [
  [1, 2, 4, 5, 7, 9],
  [3.1, 4.8, 9.3, 10.9, 15.2, 18.7],
];
const LINE = { unknown: ['a', 'b'], observations: observed(XS, YS) };

/** The textbook's straight line, for a noise of 1. */
const textbook = (() => {
  const [n, x, y] = [XS.length, sum(XS) / XS.length, sum(YS) / XS.length];
  const xx = sum(XS.map((own) => (own - x) ** 2));
  const b = sum(XS.map((own, k) => (own - x) * YS[k])) / xx;
  const a = y - b * x;
  const residuals = XS.map((own, k) => YS[k] - a - b * own);
  const [sdA, sdB] = [sqrt(1 / n + x ** 2 / xx), 1 / sqrt(xx)];
  const squares = sum(residuals.map((own) => own ** 2));
  return { a, b, sdA, sdB, residuals, squares, correlation: -x / xx / sdA / sdB };
})();

it('gives what linear regression does', () => {
  const answer = ask(line, { ...LINE, noise: { y: 0.2 } });
  const { a, b } = answer.parameters;
  expect(a.value).toBeCloseTo(textbook.a, 4);
  expect(b.value).toBeCloseTo(textbook.b, 5);
  expect(a.sd).toBeCloseTo(0.2 * textbook.sdA, 6);
  expect(b.sd).toBeCloseTo(0.2 * textbook.sdB, 6);
  expect(b.upper - b.value).toBeCloseTo(1.959964 * b.sd, 7);
  expect(answer.correlation.a.b).toBeCloseTo(textbook.correlation, 6);
  const half = textbook.squares / 0.04 / 2;
  expect(answer.chiSquare).toBeCloseTo(2 * half, 6);
  expect(answer.pValue).toBeCloseTo(exp(-half) * (1 + half), 6);
  answer.outputs.y.residuals.forEach((own, k) => expect(own).toBeCloseTo(textbook.residuals[k], 4));
  expect(answer).toMatchObject({ status: 'converged', degreesOfFreedom: 4, undetermined: [] });
  expect([answer.alternatives, answer.warnings]).toEqual([[], []]);
});

it("estimates a noise that is not given, and then takes Student's interval", () => {
  const gap = { parameters: { x: 3 }, readings: { y: null } };
  const answer = ask(line, { ...LINE, observations: [gap, ...LINE.observations] });
  const noise = sqrt(textbook.squares / 4);
  const { b } = answer.parameters;
  expect(answer.outputs.y).toMatchObject({ observations: [1, 2, 3, 4, 5, 6], readings: YS });
  expect(answer.outputs.y.noise).toBeCloseTo(noise, 7);
  expect(b.sd).toBeCloseTo(noise * textbook.sdB, 6);
  expect(b.value - b.lower).toBeCloseTo(2.776445 * b.sd, 6);
  expect(answer.pValue).toBeNull();
});

it('weighs each output by its noise', () => {
  const model = formulaModel({ a: [0, 10] }, { y: (a) => a, z: (a) => a });
  const observations = [{ readings: { y: 1, z: 6 } }];
  const { parameters, warnings } = ask(model, {
    unknown: ['a'],
    noise: { y: 0.1, z: 0.2 },
    observations,
  });
  expect(parameters.a.value).toBeCloseTo(2, 4);
  expect(parameters.a.sd).toBeCloseTo(1 / sqrt(125), 6);
  expect(warnings).toEqual([expect.stringContaining('too large for the noise')]);
});

it("says how far the model's errors could move the fit", () => {
  // Errors of the worst signs for the slope: against it on the left, and with it on the right.
  const rough = lineWith((a, b, x) => (x < 4.5 ? -0.3 : 0.3));
  const { parameters, warnings } = ask(rough, { ...LINE, noise: { y: 0.3 } });
  const { value, modelError, lower, upper, sd } = parameters.b;
  expect(abs(value - textbook.b)).toBeCloseTo(modelError, 4);
  expect(upper - lower).toBeCloseTo(2 * (1.959964 * sd + modelError), 6);
  expect(warnings).toEqual([expect.stringMatching(/bounds may move a, b by more/)]);
});

it.each([{ noise: { y: 0.05 } }, {}])(
  'names what the readings do not determine, with %j',
  (more) => {
    const range = [0.5, 4];
    const model = formulaModel(
      { a: range, b: [0.1, 100, 'log'], c: range, idle: range, x: [0, 10] },
      { y: (a, b, c, idle, x) => c + a * b * x + 1e-9 * idle * x ** 2 },
    );
    const request = { unknown: ['a', 'b', 'c', 'idle'], observations: observed(XS, YS), ...more };
    const answer = ask(model, request);
    const { a, b, c } = answer.parameters;
    expect(answer).toMatchObject({ status: 'converged', undetermined: ['a', 'b', 'idle'] });
    expect(a).toMatchObject({ sd: null, lower: 0.5, upper: 4 });
    expect(a.value * b.value).toBeCloseTo(textbook.b, 4);
    expect(c.sd / answer.outputs.y.noise).toBeCloseTo(textbook.sdA, 4);
    expect(answer.correlation.a.b).toBeLessThan(-0.999);
    expect(answer.alternatives).toEqual([]);
  },
);

it("does not take the model's own error for information", () => {
  const formulas = { y: (a, b, x) => (a + b) * x + 1e-6 * a * x ** 2 };
  const model = formulaModel({ a: [0, 2], b: [0, 2], x: [0, 10] }, formulas, () => 1e-4);
  const observations = observed(
    XS,
    XS.map((x) => formulas.y(1, 1, x) + 1e-4),
  );
  expect(ask(model, { unknown: ['a', 'b'], observations }).undetermined).toEqual(['a', 'b']);
});

it('ends in a curved and nearly flat valley, and keeps an unknown that hardly moves along it', () => {
  const model = formulaModel(
    { a: [1, 9], b: [1, 9], c: [1, 9], x: [0, 10] },
    { y: (a, b, c, x) => 10 * (a * b * x + c + 0.01 * a) + 1e-4 * a * x ** 2 },
  );
  const observations = observed(
    XS,
    XS.map((x) => 10 * (8 * x + 5.02) + 2e-4 * x ** 2),
  );
  const answer = ask(model, { unknown: ['a', 'b', 'c'], noise: { y: 0.02 }, observations });
  expect(answer).toMatchObject({ status: 'converged', undetermined: ['a', 'b'] });
  expect(abs(answer.parameters.c.value - 5)).toBeLessThan(2 * answer.parameters.c.sd);
});

it('stops at the edge of the box, and says so', () => {
  const observations = observed(
    XS,
    XS.map((x) => 22 + 2 * x),
  );
  const { parameters, warnings } = ask(line, { ...LINE, observations, noise: { y: 1 } });
  expect(parameters.a).toMatchObject({ value: 20, edge: 'max', upper: 20 });
  expect(parameters.b.value).toBeCloseTo(2 + (2 * sum(XS)) / sum(XS.map((x) => x * x)), 4);
  expect(parameters.b.edge).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining('edge of the range of a')]);
});

it('finds the fit that a search from the centre misses, and one that is as good', () => {
  const wave = formulaModel({ w: [0.1, 3], x: [0, 10] }, { y: (w, x) => Math.sin(w * x) });
  const observations = observed(
    XS,
    XS.map((x) => Math.sin(0.45 * x)),
  );
  const request = { unknown: ['w'], observations, noise: { y: 0.01 } };
  expect(ask(wave, { ...request, starts: 1 }).pValue).toBe(0);
  expect(ask(wave, request).parameters.w.value).toBeCloseTo(0.45, 8);
  expect(ask(wave, { ...request, starts: 1, start: { w: 0.5 } }).chiSquare).toBeLessThan(1e-10);

  const square = formulaModel({ a: [-3, 4] }, { y: (a) => a * a });
  const both = ask(square, {
    unknown: ['a'],
    noise: { y: 0.1 },
    observations: [{ readings: { y: 4 } }],
  });
  expect(both.alternatives).toHaveLength(1);
  expect(both.parameters.a.value * both.alternatives[0].parameters.a).toBeCloseTo(-4, 6);
});

it('searches past points where the model has no value', () => {
  const model = formulaModel({ a: [-3, 2] }, { y: (a) => sqrt(a) });
  const request = { unknown: ['a'], noise: { y: 0.01 }, observations: [{ readings: { y: 0.5 } }] };
  expect(ask(model, request).parameters.a.value).toBeCloseTo(0.25, 8);
  expect(() => ask(model, { ...request, starts: 1 })).toThrow('y has no bounded value at a = -0.5');
});

it('answers with its best so far when time runs out', () => {
  const answer = ask(line, LINE, { seconds: 0 });
  expect(answer.status).toBe('time-limit');
  expect(answer.warnings[0]).toMatch(/ran out of time/);
});

it.each([true, false])('covers the truth 95 times in 100, with the noise given: %s', (isGiven) => {
  const decay = (size, rate, x) => size * exp(-rate * x);
  const model = formulaModel({ size: [1, 20], rate: [0.01, 3, 'log'], x: [0, 10] }, { y: decay });
  const normal = normalOf(seededRandom(5));
  const counts = { size: 0, rate: 0, plausible: 0 };
  for (let k = 0; k < 400; k++) {
    const observations = observed(
      XS,
      XS.map((x) => decay(10, 0.3, x) + 0.2 * normal()),
    );
    const request = { unknown: ['size', 'rate'], observations, starts: 1 };
    const answer = calibrate(model, isGiven ? { ...request, noise: { y: 0.2 } } : request);
    const { size, rate } = answer.parameters;
    counts.size += size.lower <= 10 && 10 <= size.upper;
    counts.rate += rate.lower <= 0.3 && 0.3 <= rate.upper;
    counts.plausible += isGiven ? answer.pValue > 0.05 : 0.95;
  }
  // Three standard deviations of such a count are 13.
  for (const count of Object.values(counts)) expect(abs(count - 380)).toBeLessThanOrEqual(13);
});

const one = [{ parameters: { x: 1 }, readings: { y: 3 } }];
it.each([
  [{ observations: one }, /fewer readings than unknowns, 1 for 2/],
  [{ observations: [...one, ...one] }, /noise: with as many readings as unknowns/],
  [{ unknown: ['a', 'bb'] }, /unknown: unknown parameter "bb"; did you mean "b"/],
  [{ unknown: ['a', 'a'] }, /a is named twice/],
  [{ unknown: ['a'] }, /observations\[0\]: parameters: give a value for b/],
  [{ unknown: ['a', 'b', 'x'] }, /observations\[0\]: x is unknown, but has a value/],
  [{ parameters: { a: 1 } }, /a is unknown; give a first guess under "start"/],
  [{ start: { x: 1 } }, /start: .*"x"/],
  [{ noise: { y: -1 } }, /noise\.y.*greater than 0/],
  [{ noise: { y: 1e-300 } }, /overflow; check the readings and the noise/],
  [{ noise: { z: 1 } }, /noise: unknown output "z"/],
  [{ noise: {} }, /noise: give it for y too/],
  [
    { observations: [{ parameters: { x: 1 }, readings: { z: 3 } }] },
    /readings: unknown output "z"/,
  ],
  [{ observations: [{ parameters: { x: 11 }, readings: { y: 3 } }] }, /x is 11, outside/],
  [{ observations: [{ readings: { y: [3, 4] } }] }, /a list for y is for a run in time/],
  [{ observations: [{ step: 1, readings: { y: [3, 4] } }] }, /this model is steady/],
])('refuses %j', (changes, message) => {
  expect(() => ask(line, { ...LINE, ...changes })).toThrow(message);
});
