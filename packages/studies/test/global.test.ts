import { OptimizeAnswer } from '@ritz/model';
import { answersOf } from '@ritz/operations';
import { checkShape } from '@ritz/schema';
import { expect, it } from 'vitest';
import { Answers } from '../src/index.ts';
import { dense, identity, range, system, trained } from '../../training/test/systems.ts';

// A = diag(k + i) and f = 1. The stiffness k has a shallow dip at the centre, and a deep, narrow one.
const N = 6;
const ones = range(N).map(() => 1);
const K = '2 + (a - 0.5)^2 + (b - 0.5)^2 - 1.5 * exp(-((a - 0.83)^2 + (b - 0.21)^2) / 1e-5)';
const stiffness = ({ a, b }) =>
  2 + (a - 0.5) ** 2 + (b - 0.5) ** 2 - 1.5 * Math.exp(-((a - 0.83) ** 2 + (b - 0.21) ** 2) / 1e-5);
const total = (point) => range(N).reduce((sum, i) => sum + 1 / (stiffness(point) + i), 0);
const well = trained(
  system({
    parameters: { a: [0, 1], b: [0, 1] },
    operator: [
      [K, identity(N)],
      [1, dense(N, (i, j) => (i === j ? i : 0))],
    ],
    load: [[1, ones]],
    outputs: { total: { linear: [[1, ones]] } },
    training: { tolerance: 1e-10 },
  }),
);

function optimize(request, context, answers = well.answers) {
  const answer = answers.optimize({ global: true, ...request }, context);
  return checkShape(OptimizeAnswer, JSON.parse(JSON.stringify(answer)), '');
}

function expectToHold({ optimum, objective }, best) {
  expect(optimum.lower).toBeLessThanOrEqual(best);
  expect(optimum.upper).toBeGreaterThanOrEqual(best);
  expect(objective.value).toBeGreaterThanOrEqual(optimum.lower - objective.bound);
  expect(objective.value).toBeLessThanOrEqual(optimum.upper + objective.bound);
}

/** The well's bottom lies on the line from its middle to the bowl's. */
const DEEPEST = Math.max(
  ...range(2000).map((k) => total({ a: 0.83 - 0.33 * k * 1e-8, b: 0.21 + 0.29 * k * 1e-8 })),
);

it('finds a narrow well that many local searches miss', () => {
  expect(optimize({ maximize: 'total', global: false, starts: 30 }).objective.value).toBeLessThan(
    1.6,
  );
  const answer = optimize({ maximize: 'total', gap: 1e-3 });
  expect(answer).toMatchObject({ status: 'converged', gapMet: true, guarantee: 'rigorous' });
  expect(answer.parameters).toEqual({ a: expect.closeTo(0.83, 4), b: expect.closeTo(0.21, 4) });
  expectToHold(answer, DEEPEST);
  expect(answer.optimum.upper - answer.optimum.lower).toBeLessThan(1e-3 * DEEPEST);
  expect(answer.minima).toHaveLength(2);
});

it('finds the only feasible designs, which lie in that well', () => {
  const answer = optimize({
    minimize: 'a',
    subjectTo: [{ expression: 'total', min: 2, max: 2.2 }],
  });
  expect(answer).toMatchObject({ status: 'converged', feasible: true, gapMet: true });
  expect(total(answer.parameters)).toBeGreaterThanOrEqual(2);
  const { lower } = answer.optimum;
  expect(range(200).every((k) => total({ a: lower, b: 0.2 + k * 1e-4 }) < 2)).toBe(true);
  expect(lower).toBeGreaterThan(0.82);
});

it('proves that no design is feasible, also where each limit alone can be met', () => {
  for (const subjectTo of [
    [{ expression: 'total', min: 1.01 * DEEPEST }],
    [
      { expression: 'a', min: 0.6 },
      { expression: 'a', max: 0.4 },
    ],
    [
      { expression: 'a + b', min: 1 },
      { expression: 'a + 1.01 * b', max: 0.99 },
    ],
  ]) {
    const answer = optimize({ minimize: 'a', subjectTo });
    expect(answer).toMatchObject({ status: 'infeasible', largerBasisWouldHelp: false });
    expect(answer.infeasibleReason).toMatch(/^it is proved/);
    expect(answer.optimum).toBeUndefined();
  }
});

it('does not say that the limits cannot be met, if only the objective has no value there', () => {
  const answer = optimize({
    minimize: 'sqrt(a - 0.4)',
    subjectTo: [{ expression: 'a', max: 0.3 }],
  });
  expect(answer.infeasibleReason).toMatch(/^it is proved .* at which the objective has a value/);
});

it('gives a wider interval that is still true when the time runs out', () => {
  const answer = optimize({ maximize: 'total' }, { seconds: 0 });
  expect(answer).toMatchObject({ status: 'time-limit', gapMet: false });
  expect(answer.optimumReason).toMatch(/time ran out/);
  expectToHold(answer, DEEPEST);
});

it('stops where the basis is too small for the gap, and says so', () => {
  const answer = optimize({ maximize: 'total', size: 1, gap: 1e-8 });
  expect(answer).toMatchObject({ status: 'converged', gapMet: false, largerBasisWouldHelp: true });
  expect(answer.optimumReason).toMatch(/bounds are too wide near a = 0.8.*raise size/);
  expectToHold(answer, DEEPEST);
});

it.each([
  ['max(a + b, 1.2 - a, 0.9 - 2 * b + a)', 0.75],
  ['abs(a - 0.3) + (b - 0.6)^2 + 1', 1],
  ['sqrt(a - 0.4) + a', 0.4],
  ['(a - b)^2', 0],
])('closes the gap of %s', (minimize, best) => {
  const answer = optimize({ minimize });
  expect(answer.gapMet).toBe(true);
  expectToHold(answer, best);
});

it('names a pole', () => {
  const answer = optimize({ minimize: '1 / (a - 0.3)' });
  expect(answer.optimum.lower).toBe(-Number.MAX_VALUE);
  expect(answer.optimumReason).toMatch(/no bound near a = 0.3,/);
});

it('proves an output that is an expression', () => {
  const expressions = [{ name: 'ease', place: 1, expression: '1 / total' }];
  const answers = answersOf('id', { ...well.model, expressions });
  const answer = optimize({ minimize: 'ease', gap: 1e-3 }, {}, answers);
  expect(answer.gapMet).toBe(true);
  expectToHold(answer, 1 / DEEPEST);
});

it('searches from many starts where there are no bounds over a box, and claims nothing', () => {
  const plain = new Answers('id', Object.create(well.answers.surrogate, { boxes: {} }));
  const answer = optimize({ minimize: 'total + sin(9 * a)' }, {}, plain);
  expect(answer.optimum).toBeUndefined();
  expect(answer.optimumReason).toMatch(/^nothing is proved, since the model bounds total only at/);
  expect(answer.minima.reduce((sum, { starts }) => sum + starts, 0)).toBeGreaterThan(30);
});

it('refuses a gap without a proof', () => {
  expect(() => well.answers.optimize({ minimize: 'a', gap: 0.1 })).toThrow(/^gap: /);
});
