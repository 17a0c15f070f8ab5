import { OptimizeAnswer } from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { expect, it } from 'vitest';
import { dense, identity, range, system, trained } from '../../training/test/systems.ts';
import { Answers } from '../src/index.ts';

// A = diag(k + i), and the load has a narrow peak inside the range of w, at a place that moves with b.
const N = 6;
const ones = range(N).map(() => 1);
const { answers } = trained(
  system({
    parameters: { k: [0.1, 10, 'log'], b: [0, 1], w: [0, 1] },
    operator: [
      ['k', identity(N)],
      [1, dense(N, (i, j) => (i === j ? i : 0))],
    ],
    load: [['1 + 0.2 * w + exp(-(w - 0.2 - 0.1 * b)^2 / 1e-4)', ones]],
    outputs: { total: { linear: [[1, ones]] } },
    training: { tolerance: 1e-10 },
  }),
);
const total = ({ k, b, w }) =>
  range(N).reduce((sum, i) => sum + 1 / (k + i), 0) *
  (1 + 0.2 * w + Math.exp(-((w - 0.2 - 0.1 * b) ** 2) / 1e-4));
const totals = (design) => range(20001).map((j) => total({ ...design, w: j / 20000 }));

function optimize(request, context, model = answers) {
  const answer = model.optimize({ forAll: { w: {} }, ...request }, context);
  return checkShape(OptimizeAnswer, JSON.parse(JSON.stringify(answer)), '');
}

const CHEAPEST = { minimize: 'k + (b - 0.5)^2', subjectTo: [{ expression: 'total', max: 3 }] };

it('meets a limit at a narrow peak inside the range, and with no more margin than it needs', () => {
  const answer = optimize(CHEAPEST);
  expect(answer).toMatchObject({ status: 'converged', feasible: true, forAllProved: true });
  const [{ lower, upper, active, worstAt }] = answer.constraints;
  const all = totals(answer.parameters);
  expect(Math.max(...all)).toBeLessThanOrEqual(upper);
  expect(upper).toBeLessThanOrEqual(3);
  expect(Math.max(...all)).toBeGreaterThan(3 - 1e-4);
  expect(Math.min(...all)).toBeGreaterThanOrEqual(lower);
  expect(Math.min(...all)).toBeCloseTo(lower, 4);
  expect([active, worstAt]).toEqual([
    true,
    { w: expect.closeTo(0.2 + 0.1 * answer.parameters.b, 3) },
  ]);
});

it('keeps within both limits of a constraint', () => {
  const subjectTo = [{ expression: 'total', min: 1, max: 3 }];
  const { parameters, feasible, constraints } = optimize({ maximize: 'k', subjectTo });
  const all = totals(parameters);
  expect(feasible).toBe(true);
  expect(Math.min(...all)).toBeGreaterThanOrEqual(1);
  expect(Math.min(...all)).toBeCloseTo(1, 4);
  expect(constraints[0].worstAt).toEqual({ w: 0 });
});

it.each([
  // Both ends are worst at once.
  [{ minimize: '(b - w)^2 + 1' }, 0.5, 1.25],
  // The worst case is w = b.
  [{ minimize: '(b - 0.6)^2 + 2 * b * w - w^2' }, 0.3, 0.18],
  [{ maximize: '2 - abs(b - w)', forAll: { w: { min: 0.2, max: 0.4 } } }, 0.3, 1.9],
  [{ minimize: '1 - 100 * b + 1000 * (w - 0.5)^2 * (1 - b) - 1e4 * b^9' }, 1, -10099],
])("finds the objective's best worst case in %j", (request, b, best) => {
  const { status, parameters, objective, optimum, gapMet } = optimize({
    ...request,
    fixed: { k: 1 },
    global: true,
  });
  expect([status, gapMet]).toEqual(['converged', true]);
  expect(parameters.b).toBeCloseTo(b, 2);
  expect(Math.abs(objective.value - best)).toBeLessThan(1e-4 * Math.abs(best));
  expect(optimum.lower).toBeLessThanOrEqual(best);
  expect(optimum.upper).toBeGreaterThanOrEqual(best);
});

it('proves the best of the designs that meet a limit in every case', () => {
  const request = { ...CHEAPEST, minimize: 'k + 0.1 * cos(12 * b)', start: { b: 0.8 } };
  const [local, global] = [false, true].map((global) => optimize({ ...request, global }));
  expect(local.parameters.b).toBeCloseTo(0.78, 1);
  expect(global.parameters.b).toBeCloseTo(0.26, 1);
  expect(global.gapMet).toBe(true);
  expect(Math.max(...totals(global.parameters))).toBeLessThanOrEqual(3);
  const { b } = global.parameters;
  const cheaper = { b, k: global.optimum.lower - 0.1 * Math.cos(12 * b) - 1e-5 };
  expect(Math.max(...totals(cheaper))).toBeGreaterThan(3);
});

it('bounds the worst case of a given design, also when there is no time', () => {
  const fixed = { k: 1, b: 0.3 };
  const { objective, parameters } = optimize({ minimize: 'total', fixed });
  expect(parameters).toEqual({ ...fixed, w: expect.closeTo(0.23, 3) });
  expect(objective.value).toBeCloseTo(Math.max(...totals(fixed)), 4);
  const late = optimize({ minimize: 'total', fixed }, { seconds: -1 });
  expect(late.objective.value + late.objective.bound).toBeGreaterThan(objective.value);
  expect(optimize(CHEAPEST, { seconds: -1 })).toMatchObject({
    status: 'time-limit',
    feasible: false,
  });
});

it('says when no design meets a limit in every case', () => {
  const request = { minimize: 'k', subjectTo: [{ expression: 'total', min: 2, max: 3 }] };
  expect(optimize({ ...request, fixed: { b: 0 } })).toMatchObject({
    status: 'infeasible',
    infeasibleReason: expect.stringMatching(/^no point was found/),
  });
  expect(optimize({ ...request, fixed: { b: 0 }, global: true }).infeasibleReason).toMatch(
    /^it is proved/,
  );
});

it('does not call a constraint met that has no value in some cases', () => {
  const subjectTo = [{ expression: 'sqrt(w - 0.1)', max: 5 }];
  const answer = optimize({ minimize: 'b', fixed: { k: 1 }, subjectTo });
  expect(answer).toMatchObject({ status: 'infeasible', feasible: false });
  expect(answer.warning).toMatch(/has no worst case: .* no value/);
});

it('says that nothing is proved where there are no bounds over a box', () => {
  const plain = new Answers('id', Object.create(answers.surrogate, { boxes: {} }));
  const answer = optimize({ ...CHEAPEST, fixed: { b: 0.5 } }, {}, plain);
  expect(answer).toMatchObject({ feasible: true, forAllProved: false, guarantee: 'estimate' });
  expect(answer.forAllReason).toMatch(/not proved, since the model bounds total only at points/);
  expect(Math.max(...totals(answer.parameters))).toBeCloseTo(3, 4);
});

it.each([
  [{ forAll: { x: {} } }, /^forAll: .*"x"/],
  [{ forAll: { w: { max: 2 } } }, /^forAll\.w /],
  [{ forAll: { w: { min: 0.6, max: 0.4 } } }, /^forAll\.w: min 0.6 is above/],
  [{ fixed: { w: 0.5 } }, /^forAll: w is in fixed too/],
])('refuses %j', (request, message) => {
  expect(() => optimize({ minimize: 'total', ...request })).toThrow(message);
});
