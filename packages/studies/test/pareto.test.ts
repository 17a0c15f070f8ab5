import { ParetoAnswer } from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { expect, it } from 'vitest';
import { dense, identity, range, system, trained } from '../../training/test/systems.ts';
import { pareto } from '../src/index.ts';

// A = diag(a + i) and f = 1 + b.
const N = 6;
const ones = range(N).map(() => 1);
const total = ({ a, b }) => range(N).reduce((sum, i) => sum + (1 + b) / (a + i), 0);
const { answers } = trained(
  system({
    parameters: { a: [1, 2], b: [0, 1] },
    operator: [
      ['a', identity(N)],
      [1, dense(N, (i, j) => (i === j ? i : 0))],
    ],
    load: [['1 + b', ones]],
    outputs: { total: { linear: [[1, ones]] } },
  }),
);

function ask(texts, request, context) {
  const objectives = texts.map((own) => (typeof own === 'string' ? { minimize: own } : own));
  const answer = pareto(answers, { objectives, count: 5, starts: 1, ...request }, context);
  return checkShape(ParetoAnswer, JSON.parse(JSON.stringify(answer)), '');
}
const valuesOf = ({ front }) => front.map(({ objectives }) => objectives.map(({ value }) => value));

it('follows a front that is not convex, evenly, from one end to the other', () => {
  const shares = [];
  const onProgress = (share) => shares.push(share);
  const values = valuesOf(ask([{ maximize: '-b' }, 'a - b^2'], { count: 9 }, { onProgress }));
  expect(values).toHaveLength(9);
  for (const [first, second] of values) expect(second).toBeCloseTo(1 - first ** 2, 5);
  // Every a is equally good in the first objective, and its end has the best.
  expect([values[0][0], values[8][0]]).toEqual([expect.closeTo(0, 4), expect.closeTo(-1, 4)]);
  const steps = values.slice(1).map(([x, y], k) => Math.hypot(x - values[k][0], y - values[k][1]));
  expect(Math.max(...steps) / Math.min(...steps)).toBeLessThan(2.5);
  expect(shares.at(-1)).toBeGreaterThan(0.8);
});

it('gives designs that the full model finds feasible, on a coarse basis too', () => {
  const subjectTo = [{ expression: 'total', min: 1.9, max: 2.6 }];
  const { front, status } = ask(['a', { maximize: 'b' }], { subjectTo, size: 1 });
  expect([status, front.length]).toEqual(['converged', 5]);
  for (const { parameters, constraints } of front) {
    expect(total(parameters)).toBeLessThanOrEqual(2.6);
    expect(constraints).toMatchObject([{ ...subjectTo[0], satisfied: true }]);
  }
});

it('leaves out what is beaten across a break, and proves the rest', () => {
  const wave = (b) => 1 - b + 0.3 * Math.sin(12 * b);
  const answer = ask(['b', '1 - b + 0.3 * sin(12 * b)'], {
    fixed: { a: 1 },
    count: 8,
    global: true,
  });
  expect(answer).toMatchObject({ gapMet: true, front: { length: 8 } });
  for (const [b, value] of valuesOf(answer))
    expect(Math.min(...range(500).map((k) => wave((b * k) / 500)))).toBeGreaterThan(value - 2e-4);
});

it('trades worst cases', () => {
  const answer = ask(['a', 'total'], { forAll: { b: { max: 0.5 } }, count: 3 });
  expect(answer.forAllProved).toBe(true);
  expect(answer.front).toHaveLength(3);
  for (const [a, worst] of valuesOf(answer)) expect(worst).toBeCloseTo(total({ a, b: 0.5 }), 5);
});

it('gives one design if the objectives agree, and none if the limits cannot be met', () => {
  expect(ask(['total', 'b - a']).front).toMatchObject([{ parameters: { a: 2, b: 0 } }]);
  expect(ask(['a', 'b'], { subjectTo: [{ expression: 'total', max: 1 }] })).toMatchObject({
    status: 'infeasible',
    front: [],
    infeasibleReason: expect.stringContaining('"total" by'),
  });
});

it('gives what it has when the time runs out', () => {
  const answer = ask(['a', 'total'], {}, { seconds: 0 });
  expect([answer.status, answer.front.length]).toEqual(['time-limit', 2]);
});

it.each([
  [['a', 'totl'], /^objectives\[1\]\.minimize: .*"totl"/],
  [['a', {}], /^objectives\[1\]: give one of/],
])('refuses %j', (texts, message) => expect(() => ask(texts)).toThrow(message));
