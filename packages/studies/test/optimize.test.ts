import { OptimizeAnswer } from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { describe, expect, it } from 'vitest';
import { dense, identity, range, system, trained } from '../../training/test/systems.ts';

// A = diag(1 + a·i) and f = b, so each output has a closed form.
const N = 12;
const ones = range(N).map(() => 1);
const total = ({ a, b }) => range(N).reduce((sum, i) => sum + b / (1 + a * i), 0);
const { answers } = trained(
  system({
    parameters: { a: [0.1, 10, 'log'], b: [0, 2] },
    operator: [
      [1, identity(N)],
      ['a', dense(N, (i, j) => (i === j ? i : 0))],
    ],
    load: [['b', ones]],
    outputs: {
      total: { linear: [[1, ones]] },
      misfit: { quadratic: [[0.5, identity(N)]], target: [2, 0.7] },
    },
    training: { targets: 'varying' },
  }),
);

const METHODS = ['auto', 'gradient', 'line-search', 'dfp', 'bfgs', 'newton', 'interior-point'];

/** The answer must survive JSON, which has no NaN, and match its schema. */
function optimize(request, limit) {
  const answer = answers.optimize(request, limit);
  checkShape(OptimizeAnswer, JSON.parse(JSON.stringify(answer)), '');
  return answer;
}

const distance = ({ parameters: { a, b } }, to) => Math.hypot(a - to.a, b - to.b);

describe.each(METHODS)('%s', (method) => {
  it('recovers a target, with a certificate', () => {
    const start = { a: 0.3, b: 1.9 };
    const answer = optimize({ minimize: 'misfit', start, method });
    expect(answer.status).toBe('converged');
    expect(distance(answer, { a: 2, b: 0.7 })).toBeLessThanOrEqual(answer.certificate.distance);
    expect(answer.certificate.distance).toBeLessThan(1e-4);
    expect(answer.history).toHaveLength(answer.iterations + 1);
    expect(answer.history[0].parameters).toEqual(start);
    expect(answer.history.at(-1).parameters).toEqual(answer.parameters);
  });

  it('meets a constraint by its bound, and ends on the box exactly', () => {
    const subjectTo = [{ expression: 'total', max: 2 }];
    const answer = optimize({ maximize: 'b', ranges: { a: { max: 3 } }, subjectTo, method });
    expect(answer).toMatchObject({
      status: 'converged',
      feasible: true,
      parameters: { a: 3, b: expect.closeTo(2 / total({ a: 3, b: 1 }), 6) },
      constraints: [{ expression: 'total', active: true, satisfied: true }],
      certificate: null,
      certificateReason: expect.stringContaining('box constraints only'),
    });
    expect(answer.constraints[0].upper).toBeLessThanOrEqual(2);
    expect(total(answer.parameters)).toBeLessThanOrEqual(2);
  });
});

it('takes its target from the request, and forgets it afterwards', () => {
  const target = { a: 0.5, b: 1.5 };
  const answer = optimize({ minimize: 'misfit', targets: { misfit: target } });
  expect(distance(answer, target)).toBeLessThan(1e-6);
  expect(answer.targets.misfit.normBound).toBeLessThan(1e-5);
  expect(distance(optimize({ minimize: 'misfit' }), { a: 2, b: 0.7 })).toBeLessThan(1e-6);
});

it('stops sooner on a coarse basis, whose gradient has fewer digits', () => {
  const request = { minimize: '(total - 3)^2 + (b - 1)^2', method: 'gradient' };
  const [coarse, fine] = [2, undefined].map((size) => optimize({ ...request, size }));
  expect([coarse.status, fine.status]).toEqual(['converged', 'converged']);
  expect(coarse.iterations).toBeLessThan(fine.iterations);
});

it('lists distinct minima, best first', () => {
  const answer = optimize({ maximize: 'cos(2 * pi * b) + b - log(a)^2', starts: 12 });
  const shift = Math.asin(1 / (2 * Math.PI)) / (2 * Math.PI);
  expect(answer.minima.map(({ parameters }) => parameters)).toEqual(
    [2, 1 + shift, shift].map((b) => ({ a: expect.closeTo(1, 9), b: expect.closeTo(b, 9) })),
  );
  expect(answer.minima.reduce((sum, { starts }) => sum + starts, 0)).toBe(12);
  expect(answer).toMatchObject({ parameters: answer.minima[0].parameters, status: 'converged' });
  for (const { certificate } of answer.minima) expect(certificate.distance).toBeLessThan(1e-9);
});

it('certifies a corner, and a point with nothing free, at no distance', () => {
  for (const fixed of [{}, { a: 0.1, b: 2 }]) {
    expect(optimize({ maximize: 'total', fixed })).toMatchObject({
      parameters: { a: 0.1, b: 2 },
      certificate: { distance: 0, guarantee: 'conditional' },
    });
  }
});

it.each([
  [{ minimize: '(b - 1)^2' }, /does not determine a:/],
  [{ minimize: 'b^2 + log(a)^2', start: { b: 0 } }, /b is at a limit/],
  [{ minimize: 'misfit', size: 1, targets: { misfit: { a: 0.5, b: 1 } } }, /larger basis/],
])('says why %j has no certificate', (request, reason) => {
  const { certificate, certificateReason } = optimize(request);
  expect(certificate).toBeNull();
  expect(certificateReason).toMatch(reason);
});

describe('an infeasible problem', () => {
  const infeasible = (request) => {
    const answer = optimize({ minimize: 'b', ...request });
    expect(answer).toMatchObject({ status: 'infeasible', feasible: false, minima: [] });
    return answer;
  };

  it.each(METHODS)('ends at the least violated point with %s', (method) => {
    expect(infeasible({ subjectTo: [{ expression: 'total', min: 100 }], method })).toMatchObject({
      parameters: { a: 0.1, b: 2 },
      largerBasisWouldHelp: false,
      infeasibleReason: expect.stringMatching(/no point was found.*"total" by 83\.\d/),
    });
  });

  it('splits the difference between limits that conflict', () => {
    const subjectTo = [
      { expression: 'b', min: 1.5 },
      { expression: 'b', max: 0.5 },
    ];
    expect(infeasible({ subjectTo }).parameters.b).toBeCloseTo(1, 6);
  });

  it("says when only the bounds' width stands in the way", () => {
    const request = {
      ranges: { a: { min: 0.4, max: 0.5 } },
      subjectTo: [{ expression: 'total', min: 3, max: 3.0001 }],
    };
    expect(infeasible({ ...request, size: 1 })).toMatchObject({
      largerBasisWouldHelp: true,
      infeasibleReason: expect.stringMatching(/only the bounds' width.*larger basis would help/),
    });
    expect(total(optimize({ minimize: 'b', ...request }).parameters)).toBeCloseTo(3, 6);
  });

  it.each([
    [{ expression: 'total', min: 3, max: 3 }, /no bound can prove that "total" equals/],
    [{ expression: 'a + b', min: 12 }, /no room for round-off/],
  ])('explains %j', (constraint, reason) => {
    expect(infeasible({ subjectTo: [constraint] }).infeasibleReason).toMatch(reason);
  });

  it('does not blame an equality that holds', () => {
    const subjectTo = [
      { expression: 'a', min: 0.5, max: 0.5 },
      { expression: 'b', min: 1000 },
    ];
    expect(infeasible({ fixed: { a: 0.5 }, subjectTo }).infeasibleReason).toMatch(
      /^no point was found/,
    );
  });

  it('is not declared because one start is stuck', () => {
    const subjectTo = [{ expression: 'cos(2 * pi * b) + b', min: 2.5 }];
    const answer = optimize({ minimize: 'b + a', subjectTo, start: { b: 0.1 } });
    expect(answer).toMatchObject({ status: 'converged', feasible: true });
  });
});

it('proves nothing from what underflows', () => {
  const subjectTo = [{ expression: 'exp(-1000 * b) * exp(500 * b) * exp(500 * b)', max: 0.5 }];
  const answer = optimize({ minimize: 'total', fixed: { a: 1, b: 1 }, subjectTo });
  expect(answer.feasible).toBe(false);
  expect(answer.constraints[0].upper).toBeGreaterThanOrEqual(1);
});

it('bounds a negative base to a power that is computed', () => {
  const fixed = { a: 0.2, b: 1 };
  const level = answers.solve({ parameters: fixed, size: 1 }).outputs.total.value;
  const { objective } = optimize({ minimize: `(-2)^(b + 1) * (total - ${level})`, fixed, size: 1 });
  const error = Math.abs(4 * (total(fixed) - level) - objective.value);
  expect(error).toBeLessThanOrEqual(objective.bound);
});

it('returns its best point at a limit', () => {
  const request = { minimize: 'misfit', start: { a: 0.3, b: 1.9 }, starts: 5 };
  const late = optimize(request, { seconds: 0 });
  const short = optimize({ ...request, starts: 1, maxIterations: 1 });
  expect([late.status, short.status]).toEqual(['time-limit', 'iteration-limit']);
  for (const { objective, history, iterations, minima } of [late, short]) {
    expect({ iterations, minima }).toEqual({ iterations: 1, minima: [] });
    expect(objective.value).toBeLessThan(history[0].objective);
  }
});

describe.each(['auto', 'bfgs', 'interior-point'])('with %s, an expression', (method) => {
  const fixed = { a: 1 };

  it('that is undefined at the centre is searched where it is defined', () => {
    const answer = optimize({ minimize: '5 * b - log(b - 1.5)', fixed, method });
    expect(answer.parameters.b).toBeCloseTo(1.7, 7);
    expect(answer.warning).toBeUndefined();
  });

  it('with an infinite slope at a limit still reaches it', () => {
    expect(optimize({ minimize: 'sqrt(b)', fixed, method }).parameters.b).toBe(0);
  });

  it.each(['sqrt(b - 0.3)', 'log(b - 0.3)', '-1 / (b - 0.3)'])('%s warns of its edge', (text) => {
    const { parameters, warning, certificate } = optimize({ minimize: text, fixed, method });
    expect(parameters.b).toBeCloseTo(0.3, 6);
    expect(warning).toContain(text);
    expect(certificate).toBeNull();
  });

  it.each(['sqrt(misfit)', '1e-200 * misfit', '1e200 * misfit', '1e4 + misfit'])(
    '%s has the same minimum',
    (text) => {
      expect(distance(optimize({ minimize: text, method }), { a: 2, b: 0.7 })).toBeLessThan(1e-4);
    },
  );
});

it.each([
  [{}, /give one of minimize and maximize/],
  [{ minimize: 'a', maximize: 'a' }, /give one of minimize and maximize/],
  [{ maximize: 'totl' }, /^maximize: .*did you mean "total"/],
  [{ minimize: 'a', subjectTo: [{ expression: 'b +', max: 1 }] }, /^subjectTo\[0\]\.expression: /],
  [{ minimize: 'a', subjectTo: [{ expression: 'b' }] }, /subjectTo\[0\]: give min, max or both/],
  [{ minimize: 'a', subjectTo: [{ expression: 'b', min: 2, max: 1 }] }, /min 2 is above max 1/],
  [{ minimize: 'a', ranges: { b: { max: 3 } } }, /ranges\.b is 3, outside/],
  [{ minimize: 'a', ranges: { b: { min: 1.5, max: 1 } } }, /ranges\.b: min 1\.5 is above/],
  [{ minimize: 'a', ranges: { b: { max: 1 } }, fixed: { b: 2 } }, /fixed\.b is 2, outside/],
  [{ minimize: 'a', ranges: { b: { max: 1 } }, start: { b: 2 } }, /start\.b is 2, outside/],
  [{ minimize: 'a', start: { c: 2 } }, /^start: .*"c"/],
  [
    { minimize: 'log(b - 1)', start: { b: 0.5 } },
    /^start: .*b = 0\.5, "log\(b - 1\)" has no finite/,
  ],
  [{ minimize: 'log(-total)' }, /"log\(-total\)" has no finite value, and no other point/],
])('refuses %j', (request, message) => {
  expect(() => answers.optimize(request)).toThrow(message);
});
