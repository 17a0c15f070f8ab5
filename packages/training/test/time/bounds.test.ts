import { simulate, stateSpace } from '@ritz/studies';
import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/index.ts';
import { build, trained } from '../physics/documents.ts';
import { BOX, files, rod, rodKeys, stepDensely } from './rod.ts';

/** A third of them is long enough to be stepped in a subspace. */
const STEPS = 54;
const within = ([min, max]) =>
  fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
/** Constant, noisy, or held for a while. */
const signal = (value) =>
  fc.oneof(
    value,
    fc.array(value, { minLength: STEPS, maxLength: STEPS }),
    fc
      .array(value, { minLength: 3, maxLength: 3 })
      .map((levels) => levels.flatMap((x) => Array(STEPS / 3).fill(x))),
  );
const runs = fc.record(
  {
    parameters: fc.record(
      Object.fromEntries(
        Object.entries(BOX).map(([name, box]) => [
          name,
          name === 'c' ? within(box) : signal(within(box)),
        ]),
      ),
    ),
    step: signal(fc.constantFrom(0.001, 0.01, 0.05, 1)),
    steps: fc.constant(STEPS),
    from: fc.record({ power: within(BOX.power), fan: within(BOX.fan) }),
    size: fc.constantFrom(1, 2, 4, 7),
  },
  { requiredKeys: ['parameters', 'step', 'steps'] },
);
/** Only the load is noisy, and no output is quadratic. */
const levels = (value) =>
  signal(value).filter((own) => !Array.isArray(own) || new Set(own.slice(0, STEPS / 3)).size === 1);
const calmRuns = fc
  .tuple(
    runs,
    levels(within(BOX.k)),
    levels(within(BOX.fan)),
    levels(fc.constantFrom(0.001, 0.01, 0.05, 1)),
  )
  .map(([run, k, fan, step]) => ({
    ...run,
    parameters: { ...run.parameters, k, fan },
    step,
    outputs: ['probe', 'loss'],
  }));
const POINT = { k: 2, fan: 3, c: 1.2, power: 2, air: 1 };

function expectEnclosed({ outputs }, full, first = 0) {
  for (const [name, { values, bounds }] of Object.entries(outputs)) {
    const shares = values.map((value, k) => Math.abs(value - full[name][first + k]) / bounds[k]);
    expect(Math.max(...shares), name).toBeLessThanOrEqual(1);
  }
}

function part({ parameters, step, size, outputs }, from, to) {
  const cut = (own) => (Array.isArray(own) ? own.slice(from, to) : own);
  const entries = Object.entries(parameters).map(([name, own]) => [name, cut(own)]);
  return {
    parameters: Object.fromEntries(entries),
    step: cut(step),
    steps: to - from,
    size,
    outputs,
  };
}

describe.each([0, 2])('a rod with a drift of %d', (drift) => {
  test.each([
    ['any', runs],
    ['calm', calmRuns],
  ])('encloses dense stepping of %s runs, whole and when cut and continued', (_, kind) => {
    const { answers } = rod(drift);
    const property = fc.property(
      kind,
      fc.integer({ min: 1, max: STEPS - 1 }),
      fc.boolean(),
      (run, cut, shrinks) => {
        const full = stepDensely(run, drift);
        const whole = simulate(answers, run);
        expectEnclosed(whole, full);
        const { state } = simulate(answers, { ...part(run, 0, cut), from: run.from });
        const rest = simulate(answers, {
          ...part(run, cut, STEPS),
          state,
          ...(shrinks && { size: 3 }),
        });
        expectEnclosed(rest, full, cut);
        expect(rest.times.at(-1)).toBeCloseTo(whole.times.at(-1), 10);
      },
    );
    fc.assert(property, { seed: 14, numRuns: 40 });
  });

  test.each([4, undefined])('answers in a subspace as in the whole basis, at size %s', (size) => {
    const power = Array.from({ length: 200 }, (_, k) => (k % 80 < 40 ? 3 : -1));
    const run = { parameters: { ...POINT, power }, step: 0.02, size };
    // The quadratic output keeps a run in the whole basis.
    const whole = simulate(rod(drift).answers, run).outputs.probe;
    const { values, bounds, stepError } = simulate(rod(drift).answers, {
      ...run,
      outputs: ['probe'],
    }).outputs.probe;
    expect(values).not.toEqual(whole.values);
    values.forEach((value, k) => {
      expect(Math.abs(value - whole.values[k])).toBeLessThan(0.1 * whole.bounds[k]);
      expect(bounds[k] / whole.bounds[k]).toBeLessThan(size ? 1.5 : 5);
    });
    expect(stepError / whole.stepError).toBeCloseTo(1, 1);
  });

  test.each([undefined, ['probe']].map((own) => [own]))(
    'has narrow bounds, which do not grow with the horizon, for %j',
    (outputs) => {
      const widest = (steps) => {
        const power = Array.from({ length: steps }, (_, k) => (k % 50 < 25 ? 3 : -1));
        const run = { parameters: { ...POINT, power }, step: 0.02, outputs };
        return Math.max(...simulate(rod(drift).answers, run).outputs.probe.bounds);
      };
      expect(widest(300)).toBeLessThan(1e-6);
      expect(widest(3000)).toBeLessThan(1.01 * widest(300));
    },
  );

  test.each([3, undefined])(
    'encloses the slopes of the end, peak and integral at size %s',
    (size) => {
      const open = { k: 2, fan: 3, c: 1.2, air: 1 };
      const run = { parameters: { power: [3, 3, 3, 3, -1, -1, 0, 0] }, step: 0.1 };
      const measures = (point) =>
        Object.entries(
          stepDensely({ ...run, parameters: { ...run.parameters, ...point } }, drift),
        ).flatMap(([name, values]) => [
          [`${name}_end`, values.at(-1)],
          [`${name}_peak`, Math.max(...values)],
          [`${name}_integral`, 0.1 * values.reduce((a, b) => a + b)],
        ]);
      const { outputs } = rod(drift).answers.gradient({ parameters: open, run, size });
      for (const parameter of Object.keys(open)) {
        const [below, here, above] = [-1e-5, 0, 1e-5].map((h) =>
          measures({ ...open, [parameter]: open[parameter] + h }),
        );
        here.forEach(([name, full], k) => {
          const { value, bound, gradient } = outputs[name];
          expect(Math.abs(value - full)).toBeLessThanOrEqual(bound);
          const slope = gradient[parameter];
          const error = Math.abs(slope.value - (above[k][1] - below[k][1]) / 2e-5);
          // The difference quotient has its own error.
          expect(error, `${name} in ${parameter}`).toBeLessThan(slope.bound + 1e-7);
          if (size === undefined) expect(error).toBeLessThan(1e-4);
        });
      }
    },
  );
});

test('finds the least fan that keeps a peak down, and the full problem keeps it', () => {
  const run = { parameters: { k: 2, c: 1, air: 0, power: [0, 3, 3, 3, 3, 3, 0] }, step: 0.2 };
  const subjectTo = [{ expression: 'probe_peak', max: 0.4 }];
  const { parameters, feasible } = rod().answers.optimize({ minimize: 'fan', subjectTo, run });
  const peak = Math.max(
    ...stepDensely({ ...run, parameters: { ...run.parameters, ...parameters } }).probe,
  );
  expect(feasible).toBe(true);
  expect(peak).toBeLessThanOrEqual(0.4);
  expect(peak).toBeGreaterThan(0.399);
});

test('estimates what the length of the steps costs', () => {
  const run = { parameters: POINT, step: 0.02, steps: 10, from: { power: 0 } };
  const { values, stepError } = simulate(rod().answers, run).outputs.probe;
  const fine = stepDensely({ ...run, step: 0.02 / 32, steps: 320 }).probe;
  const error = Math.max(...values.map((value, k) => Math.abs(value - fine[32 * k + 31])));
  expect(stepError / error).toBeGreaterThan(0.7);
  expect(stepError / error).toBeLessThan(1.4);
});

test('gives matrices whose steps are those of the full problem', () => {
  const keys = rodKeys();
  keys.system.mass.push(
    { coefficient: 0.01, matrix: 'ends.mtx' },
    { coefficient: 1e-3, matrix: 'left.mtx' },
  );
  const { answers } = trained(build(keys, { files }));
  const { A, B, C, D, steady } = stateSpace(answers, {
    parameters: POINT,
    inputs: ['air'],
    outputs: ['loss'],
  });
  const run = { parameters: { ...POINT, air: 2 }, from: { air: 1 }, step: 0.05, steps: 6 };
  const next = inverse(Matrix.eye(A.length).sub(new Matrix(A).mul(0.05)));
  let x = Matrix.zeros(A.length, 1);
  for (const value of simulate(answers, run).outputs.loss.values) {
    x = next.mmul(x.add(new Matrix(B).mul(0.05)));
    expect(steady[0] + x.dot(new Matrix(C)) + D[0][0]).toBeCloseTo(value, 4);
  }
});

test('NAFEMS T3: a slab whose face follows a sine', () => {
  const subject = trained(
    build(`
      box: { face: [0, 100] }
      geometry:
        regions:
          far: { outline: { rectangle: [[0, 0], [0.08, 0.004]], boundary: { left: cold, right: probe } } }
          near: { outline: { rectangle: [[0.08, 0], [0.1, 0.004]], boundary: { right: hot } } }
      mesh: { size: 0.002 }
      physics:
        type: diffusion
        diffusion: 35
        capacity: 7200 * 440.5
        boundaries: { cold: { value: 0 }, hot: { value: face } }
      time: { step: 0.02 }
      outputs: { probe: { mean: u, over: probe } }
      training: { tolerance: 1e-4, samples: 200 }
    `),
  );
  const face = Array.from(
    { length: 1600 },
    (_, k) => 100 * Math.sin((Math.PI * 0.02 * (k + 1)) / 40),
  );
  const run = { parameters: { face }, step: 0.02 };
  const { values, bounds } = simulate(subject.answers, run).outputs.probe;
  expect(Math.abs(values.at(-1) - 36.6) + bounds.at(-1)).toBeLessThan(0.05);
  for (const size of [3, undefined]) {
    expect(verify(subject, { run, size })).toMatchObject({
      withinBounds: true,
      run: { steps: 1600 },
    });
  }
  expect(verify(subject, { count: 2 })).toMatchObject({ withinBounds: true, run: { steps: 20 } });
});

test('heats a shape in which one part shrinks as another grows', () => {
  const { answers } = trained(
    build(`
      box: { t: [0.2, 0.6] }
      geometry:
        regions:
          plate: { outline: { rectangle: [[0, 0], [2, 1]] } }
          fin: { outline: { rectangle: [[0.4 - t / 2, 0], [0.4 + t / 2, 1]] } }
      mesh: { size: 0.5 }
      physics:
        type: diffusion
        regions:
          plate: { capacity: 1, reaction: 1, source: 1 }
          fin: { capacity: 3, reaction: 3, source: 3 }
      time: { step: 0.1 }
      outputs: { mean: { mean: u, over: fin } }
      training: { samples: 30 }
    `),
  );
  // Every point follows u′ + u = 1.
  const run = { parameters: { t: 0.27 }, step: 0.5, steps: 20 };
  const exact = Array.from({ length: 20 }, (_, k) => 1 - 1.5 ** -(k + 1));
  const answer = simulate(answers, run);
  expectEnclosed(answer, { mean: exact });
  expect(Math.max(...answer.outputs.mean.bounds)).toBeLessThan(1e-6);
});

describe('refuses', () => {
  const run = { parameters: POINT, step: 0.1, steps: 2 };
  test.each([
    [{ parameters: { ...POINT, power: [1, 2, 3] } }, /power has 3 values, but steps is 2/],
    [{ parameters: { ...POINT, power: [1, 9] } }, /step 2.*power/],
    [{ parameters: { ...POINT, c: [1, 2] } }, /c is in the shape or the mass/],
    [{ from: { c: 1 } }, /from: c is in the shape or the mass/],
    [{ steps: undefined }, /steps: give their number/],
    [{ state: 'nonsense' }, /state: it is damaged/],
  ])('the run %j', (change, message) => {
    expect(() => simulate(rod().answers, { ...run, ...change })).toThrow(message);
  });

  test('a state that was changed, or is of another model', () => {
    const { answers } = rod();
    const { state } = simulate(answers, run);
    const changed = state.slice(0, 40) + (state[40] === 'A' ? 'B' : 'A') + state.slice(41);
    expect(() => simulate(answers, { ...run, state: changed })).toThrow(/damaged/);
    const other = Object.assign(Object.create(answers), { id: 'other' });
    expect(() => simulate(other, { ...run, state })).toThrow(/of another model/);
  });

  test.each([
    [{ coefficient: 0.1, matrix: 'drift.mtx' }, /not symmetric/],
    [{ coefficient: 'k - 1', matrix: 'ends.mtx' }, /negative/],
  ])('the mass %j', (term, message) => {
    const keys = rodKeys();
    keys.system.mass.push(term);
    expect(() => trained(build(keys, { files }))).toThrow(message);
  });
});
