// Users' matrices with a Dirichlet row, a mass that is barely semidefinite, or a row that only looks prescribed.
import { simulate } from '@ritz/studies';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { build, trained } from '../physics/documents.ts';
import { marketText } from './rod.ts';

/** M u′ + A u = a f, with the output lᵀu. */
function modelOf({ A, M, f, l }, more = {}) {
  const files = Object.entries({
    'a.mtx': marketText(new Matrix(A)),
    'm.mtx': marketText(new Matrix(M)),
    'f.txt': f.join('\n'),
    'l.txt': l.join('\n'),
  }).map(([name, text]) => [name, Buffer.from(text)]);
  const keys = {
    system: {
      operator: [{ coefficient: 1, matrix: 'a.mtx' }],
      mass: [{ coefficient: 1, matrix: 'm.mtx' }],
      load: [{ coefficient: 'a', vector: 'f.txt' }],
    },
    time: { step: 0.01 },
    outputs: { y: { linear: [{ coefficient: 1, vector: 'l.txt' }] } },
    training: { tolerance: 1e-5, samples: 60 },
    ...more,
  };
  return trained(build(keys, { files: Object.fromEntries(files) }));
}

describe('a boundary value that changes', () => {
  const range = Array.from({ length: 20 }, (_, i) => i);
  const banded = (band) => range.map((i) => range.map((j) => (i > 0 && band[j - i + 1]) || 0));
  const A = banded([-22, 40, -18]);
  A[0][0] = 1;
  const M = banded([0.01, 0.04, 0.01]);
  const [f, l] = [range.map((i) => Number(i === 0)), range.map((i) => Number(i < 3))];
  let model;
  const answers = () => (model ??= modelOf({ A, M, f, l })).answers;

  function stepDensely(signal, step, from) {
    const [mass, load] = [new Matrix(M).div(step), Matrix.columnVector(f)];
    const next = inverse(new Matrix(A).add(mass));
    let u = inverse(new Matrix(A))
      .mmul(load)
      .mul(from ?? 0);
    return signal.map((a) => (u = next.mmul(mass.mmul(u).add(Matrix.mul(load, a)))).dot(l));
  }

  test.each([
    [2, undefined, 5],
    [4, 1.7, 30],
    [undefined, undefined, 30],
    [undefined, 1.2, 5],
  ])('is followed at size %s, from %s, cut after %d steps', (size, from, cut) => {
    const a = Array.from({ length: 60 }, (_, k) =>
      k < 20 ? 1.5 + 0.5 * Math.sin(k * k) : 1 + (Math.floor(k / 10) % 2),
    );
    const run = { step: 0.02, size };
    const first = simulate(answers(), {
      ...run,
      parameters: { a: a.slice(0, cut) },
      from: from && { a: from },
    });
    const rest = simulate(answers(), {
      ...run,
      parameters: { a: a.slice(cut) },
      state: first.state,
    });
    const [values, bounds] = ['values', 'bounds'].map((key) =>
      [first, rest].flatMap(({ outputs }) => outputs.y[key]),
    );
    stepDensely(a, 0.02, from).forEach((full, k) => {
      expect(Math.abs(values[k] - full)).toBeLessThanOrEqual(bounds[k]);
      if (size === undefined) expect(bounds[k]).toBeLessThan(1e-3);
    });
  });

  test.each([undefined, 1.2])('has slopes, from %s', (from) => {
    const run = { parameters: {}, step: 0.02, steps: 4, from: from && { a: from } };
    const [low, high] = [1, 2].map((a) => stepDensely([a, a, a, a], 0.02, from).at(-1));
    const { value, bound } = answers().gradient({ parameters: { a: 1.5 }, run }).outputs.y_end
      .gradient.a;
    expect(Math.abs(value - (high - low))).toBeLessThanOrEqual(bound);
    expect(bound).toBeLessThan(0.01 * Math.abs(value));
  });
});

test('refuses steps so short that the rounding in a singular mass could make the full model blow up', () => {
  const negative = 2 ** -50;
  const M = [
    [1, 1 + negative],
    [1 + negative, 1],
  ];
  const { answers } = modelOf({
    A: [
      [2, -1],
      [-1, 2],
    ],
    M,
    f: [1, 0],
    l: [1, -1],
  });
  const run = { parameters: { a: 1 }, steps: 60 };
  // Here the full model's output grows fourfold in every step.
  expect(() => simulate(answers, { ...run, step: negative / 4 })).toThrow(
    /take steps of .* or more/,
  );
  const { values, bounds } = simulate(answers, { ...run, step: 1e-10 }).outputs.y;
  let full = 0;
  values.forEach((value, k) => {
    full = (1 - (negative / 1e-10) * full) / (3 - negative / 1e-10);
    expect(Math.abs(value - full)).toBeLessThanOrEqual(bounds[k]);
  });
});

test('warns that it takes the first of some tanks in series as prescribed, with a remedy that works', () => {
  const tanks = (tiny) =>
    modelOf({
      A: [
        [1, tiny, 0],
        [-1, 1, 0],
        [0, -1, 1],
      ],
      M: Matrix.eye(3).to2DArray(),
      f: [1, 0, 0],
      l: [0, 0, 1],
    });
  expect(tanks(0).model.training.warnings.join()).toMatch(/mass is ignored.*1e-30/);
  const { outputs } = simulate(tanks(1e-30).answers, { parameters: { a: 1 }, step: 1, steps: 1 });
  expect(outputs.y.values[0]).toBeCloseTo(1 / 8, 10);
});

test('refuses a run whose bounds overflow, and does not pass over those steps for a peak', () => {
  const { answers } = modelOf(
    {
      A: [
        [2, -1],
        [-1, 2],
      ],
      M: [
        [1, 0],
        [0, 1],
      ],
      f: [1, 0],
      l: [1, 0],
    },
    { box: { a: [1, 1e200] } },
  );
  const run = { parameters: { a: [1, 1e200] }, step: 1 };
  expect(() => answers.gradient({ parameters: {}, run, outputs: ['y_peak'] })).toThrow(
    /step 2.*overflows/,
  );
});
