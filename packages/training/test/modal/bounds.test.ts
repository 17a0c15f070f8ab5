// Frequencies, their derivatives and mode shapes against dense eigenproblems, at every basis size.
import { describe, expect, test } from 'vitest';
import { dense, range, scaledBy, springs, trained } from '../systems.ts';
import { audit, withTruth } from './audit.ts';
import { denseModes, randomVibration, vibrating } from './dense-modes.ts';

const SEEDS = Number(process.env.RITZ_SEEDS ?? 4);
const POINTS = [
  [0.2, -1],
  [5, 1],
  [0.9, 0.3],
];

test.each(range(SEEDS))('the bounds of random problem %d hold', (seed) => {
  const given = randomVibration(seed, {
    n: 16,
    count: 1 + (seed % 3),
    signChanging: seed % 4 === 1,
    badlyScaled: seed % 2 === 0,
    ownProduct: seed % 4 === 3 || undefined,
    training: { tolerance: 1e-8, samples: 12 },
  });
  const model = trained(given);
  expect(model.model.training).toMatchObject({ converged: true, warnings: [] });
  for (const ratio of Object.values(audit(withTruth(model, POINTS)))) {
    expect(ratio).toBeLessThanOrEqual(1);
    expect(ratio).toBeGreaterThan(0);
  }
});

/** Chains of n unit masses that do not touch, each with its own stiffness. */
function chains(n, stiffnesses, keys) {
  const size = n * stiffnesses.length;
  const chain = springs(n);
  const block = (k) =>
    dense(size, (i, j) =>
      [i, j].every((own) => Math.floor(own / n) === k) ? chain[i % n][j % n] : 0,
    );
  return vibrating({
    operator: stiffnesses.map((stiffness, k) => [stiffness, block(k)]),
    mass: [[1, dense(size, (i, j) => Number(i === j))]],
    ...keys,
  });
}
const ofChain = (n, stiffness, k) =>
  (Math.sqrt(stiffness) * Math.sin((k * Math.PI) / (2 * n + 2))) / Math.PI;
const holds = ({ lower, upper }, truth) => lower <= truth && truth <= upper;

describe('three chains, of which two are alike and the third crosses them', () => {
  const n = 12;
  let model;
  const answers = () =>
    (model ??= trained(
      chains(n, [1, 1, 'a'], { parameters: { a: [0.1, 6] }, count: 4, training: { samples: 20 } }),
    )).answers;
  const exact = (a) =>
    [1, 1, a].flatMap((own) => range(n).map((k) => ofChain(n, own, k + 1))).sort((x, y) => x - y);

  test.each([0.1, 0.2537, 1 - 1e-9, 1, 1 + 1e-5, 2, 3.942, 6])(
    'have their closed form at %d',
    (a) => {
      const { outputs, guarantee } = answers().solve({ parameters: { a } });
      expect(guarantee).toBe('rigorous');
      Object.values(outputs).forEach((output, j) => {
        expect(holds(output, exact(a)[j])).toBe(true);
        expect(output.bound).toBeLessThan(1e-6 * output.value);
      });
    },
  );

  test('are within the bounds of a basis that lacks the lowest mode', () => {
    // At the centre the third chain is too stiff to have a share in the first four modes but one.
    const { outputs } = answers().solve({ parameters: { a: 0.1 }, size: 1 });
    expect(outputs.f2.value).toBeGreaterThan(1.5 * exact(0.1)[1]);
    Object.values(outputs).forEach((output, j) => expect(holds(output, exact(0.1)[j])).toBe(true));
  });

  test('have both slopes within the bound where they cross, and no Hessian', () => {
    const { outputs } = answers().gradient({ parameters: { a: 1 } });
    for (const name of ['f1', 'f3']) {
      const { value, bound } = outputs[name].gradient.a;
      for (const slope of [0, ofChain(n, 1, 1) / 2])
        expect(Math.abs(value - slope)).toBeLessThanOrEqual(bound);
    }
    const { unanswered } = answers().gradient({ parameters: { a: 1 }, hessian: true });
    expect(unanswered.f1).toMatch(/no Hessian where two modes meet/);
  });

  test('have a sharp slope where two modes stay together', () => {
    const { outputs } = answers().gradient({ parameters: { a: 2 } });
    for (const name of ['f1', 'f2']) {
      const { value, bound } = outputs[name].gradient.a;
      expect(Math.abs(value)).toBeLessThanOrEqual(bound);
      expect(bound).toBeLessThan(1e-6 * outputs[name].value);
    }
    expect(outputs.f3.gradient.a.value).toBeCloseTo(ofChain(n, 2, 1) / 4, 10);
  });

  test('give a mode shape that is not certain where it is not unique', () => {
    answers();
    const { mode1, mode3 } = model.answers.field({ parameters: { a: 2 } }, model.field).fields;
    expect(mode1.normBound).toBeGreaterThan(mode1.norm);
    expect(mode3.normBound).toBeLessThan(1e-3 * mode3.norm);
    const wave = range(n).map((i) => Math.sin(((i + 1) * Math.PI) / (n + 1)));
    [...range(2 * n).fill(0), ...wave].forEach((entry, i) =>
      expect(mode3.values[i]).toBeCloseTo(entry * Math.sqrt(2 / (n + 1)), 4),
    );
  });
});

test('a mode that the basis lacks altogether is still bounded, though no residual shows it', () => {
  const given = chains(10, [1, 'a'], {
    parameters: { a: [0.02, 8] },
    count: 1,
    training: { maxSize: 1, samples: 8 },
  });
  const { answers, model } = trained(given);
  expect(model.training.warnings[0]).toMatch(/that is for the frequencies/);
  const { f1 } = answers.solve({ parameters: { a: 0.02 } }).outputs;
  expect(f1.value).toBeCloseTo(ofChain(10, 1, 1), 8);
  expect(holds(f1, ofChain(10, 0.02, 1))).toBe(true);
});

test('a point that is harder than any of the first samples still gets a sharp bound', () => {
  const training = { tolerance: 1e-8, samples: 12 };
  const { answers } = trained(randomVibration(6, { n: 16, count: 1, badlyScaled: true, training }));
  const { value, bound } = answers.solve({ parameters: { a: 0.2, b: 0 } }).outputs.f1;
  expect(bound).toBeLessThan(1e-6 * value);
});

test('round-off is allowed for in a beam whose condition number is 1e8', () => {
  const n = 150;
  const bending = dense(n, (i, j) =>
    i === j ? 6 - Number(i === 0 || i === n - 1) : ([0, -4, 1][Math.abs(i - j)] ?? 0),
  );
  const { answers } = trained(
    vibrating({
      parameters: { a: [1, 2] },
      operator: [['a', scaledBy(1 / 3, bending)]],
      mass: [[1 / 3, dense(n, (i, j) => Number(i === j))]],
      count: 2,
      training: { tolerance: 1e-14, samples: 4 },
    }),
  );
  // The matrix is the square of a chain's. Dividing it by 3 has rounded its entries.
  Object.values(answers.solve({ parameters: { a: 1 } }).outputs).forEach((output, j) => {
    const exact = (2 * Math.sin(((j + 1) * Math.PI) / (2 * n + 2)) ** 2) / Math.PI;
    expect(holds(output, exact)).toBe(true);
    expect(output.bound).toBeLessThan(1e-4 * exact);
  });
});

test('cells bound the frequencies on both sides of their faces', () => {
  const training = { tolerance: 1e-7, maxSize: 10, maxCells: 4, samples: 10 };
  const given = randomVibration(11, { n: 24, count: 2, training });
  const { answers, model, field } = trained(given);
  expect(model).toMatchObject({ kind: 'local', of: 'modal' });
  for (const [a, b] of [...POINTS, [1, 0], [1 - 1e-12, -1e-12]]) {
    const { outputs } = answers.solve({ parameters: { a, b } });
    const [first, second] = denseModes(given, [a, b]);
    expect(holds(outputs.f1, first.value) && holds(outputs.f2, second.value)).toBe(true);
    const [nu, next] = [first, second].map(({ value }) => (2 * Math.PI * value) ** -2);
    answers.surrogate.moveTo([a, b], answers.surrogate.size, 0);
    const lead = Math.min(...answers.surrogate.outputs[0].evaluate().leads());
    expect(lead).toBeLessThanOrEqual(nu - next);
    expect(lead).toBeGreaterThan(0.99 * (nu - next));
    const { mode1 } = answers.field({ parameters: { a, b }, fields: ['mode1'] }, field).fields;
    expect(Math.abs(mode1.values[0] / first.shape[0])).toBeCloseTo(1, 1);
  }
});
