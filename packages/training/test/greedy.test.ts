import { modelSize } from '@ritz/online';
import { train } from '@ritz/training';
import { describe, expect, it } from 'vitest';
import { runGreedy } from '../src/greedy.ts';
import { Sampler } from '../src/sampling.ts';
import { audit, expectTrue } from './audit.ts';
import { named, somePoints } from './oracle.ts';
import { dense, identity, range, springs, system, trained } from './systems.ts';

const N = 30;
const wave = (k) => range(N).map((i) => Math.sin((k * (i + 1)) / N));
const drift = dense(N, (i, j) => (Math.abs(i - j) === 1 ? (j - i) / 8 : 0));
const channel = (training, convection = 'b') =>
  system({
    parameters: { a: [0.001, 0.1, 'log'], b: [-1, 1] },
    operator: [
      [1, springs(N)],
      ['a', identity(N)],
      [convection, drift],
    ],
    load: [[1, wave(2)]],
    outputs: { tail: { linear: [[1, wave(9)]] }, square: { quadratic: [[1, identity(N)]] } },
    training: { tolerance: 1e-4, ...training },
  });

function largestRelativeBound({ system: given, answers }) {
  const states = somePoints(given, 100).map(
    (point) => answers.errorBound({ parameters: named(given, point) }).state,
  );
  return Math.max(...states.map(({ bound, norm }) => bound / norm));
}

describe('the training set', () => {
  const parameters = channel().parameters;

  it('holds the centre and every corner, and is the same for one seed', () => {
    const points = new Sampler(parameters, 5).trainingSet(50);
    expect(points).toHaveLength(50);
    expect(points[0][0]).toBeCloseTo(0.01, 15);
    for (const a of [0.001, 0.1]) for (const b of [-1, 1]) expect(points).toContainEqual([a, b]);
    expect(new Sampler(parameters, 5).trainingSet(50)).toEqual(points);
    expect(new Sampler(parameters, 6).trainingSet(50)).not.toEqual(points);
  });

  it('fills the box on each parameter’s scale', () => {
    const cell = ([a, b]) => `${Math.floor(2 * Math.log10(a))} ${Math.floor(1.5 * (b + 1))}`;
    const inside = new Sampler(parameters, 1).trainingSet(17).slice(5);
    expect(new Set(inside.map(cell)).size).toBe(12);
  });
});

it.each(['two-samplings', 'one-sampling', 'sensitivities', 'projection-error'])(
  'meets the tolerance with %s',
  (greedy) => {
    const subject = trained(channel({ greedy }));
    expect(subject.model.training.converged).toBe(true);
    expect(largestRelativeBound(subject)).toBeLessThan(greedy === 'projection-error' ? 3e-3 : 3e-4);
    expectTrue(subject, { points: 1 });
    const { size, steps } = subject.model.state;
    expect(size > steps.length).toBe(greedy === 'sensitivities');
  },
);

it('adds the fresh points that fail to a sample that is too thin', () => {
  const subject = trained(channel({ samples: 1 }));
  expect(subject.model.training.samples).toBeGreaterThan(20);
  expect(largestRelativeBound(subject)).toBeLessThan(3e-4);
});

it('stops at maxSize, says so, and still gives true bounds', () => {
  const subject = trained(channel({ maxSize: 3 }));
  const { converged, warnings, history } = subject.model.training;
  expect([converged, modelSize(subject.model)]).toEqual([false, 3]);
  expect(warnings).toEqual([expect.stringMatching(/stopped at maxSize 3/)]);
  expect(history.map(({ size }) => size)).toEqual([1, 2, 3]);
  expect(audit(subject, { points: 2 }).exceeded).toEqual([]);
});

it('names the output whose adjoint is furthest from the tolerance', () => {
  const warning = (outputs) =>
    train(
      system({
        parameters: { a: [0.001, 0.1, 'log'] },
        operator: [
          [1, springs(N)],
          ['a', identity(N)],
        ],
        load: [[1, wave(2)]],
        outputs,
        training: { maxSize: 2 },
      }),
    ).model.training.warnings[0];
  const alone = warning({});
  expect(alone).not.toContain('adjoint');
  const [, state] = /relative bound of (\S+),/.exec(alone);
  expect(
    warning({
      whole: { linear: [[1, wave(2)]] },
      spot: { linear: [[1, range(N).map((i) => +(i === 12))]] },
    }),
  ).toContain(`(that is for the adjoint of spot; the state's is ${state})`);
});

it('stops where round-off does, and says so', () => {
  const { converged, warnings } = train(channel({ tolerance: 1e-18 })).model.training;
  expect(converged).toBe(false);
  expect(warnings).toEqual([expect.stringMatching(/round-off/)]);
});

it('can measure in the energy norm, if the operator is symmetric', () => {
  const subject = trained(channel({ norm: 'energy' }, 0));
  expect(subject.model.training.converged).toBe(true);
  expectTrue(subject, { points: 1 });
  expect(() => train(channel({ norm: 'energy' }))).toThrow(/no energy norm/);
});

it('reports progress that never goes back', () => {
  const reports = [];
  train(channel(), (progress) => reports.push(progress));
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(new Set(reports.map(({ phase }) => phase))).toEqual(
    new Set(['stability', 'greedy', 'validating']),
  );
});

describe('a checkpoint', () => {
  function run(given, saved) {
    const saves = [];
    const checkpoint = { saved, save: (make) => saves.push(make()) };
    const { model, field } = train(given, undefined, { checkpoint });
    const timeless = { ...model, training: { ...model.training, seconds: 0 } };
    return { saves, result: { timeless, field } };
  }
  const whole = run(channel());

  it('spares the solves that it holds, and gives the same model', () => {
    const resumed = run(channel(), whole.saves[9]);
    expect(resumed.saves).toHaveLength(whole.saves.length - 10);
    expect(resumed.result).toEqual(whole.result);
  });

  it('is ignored if it is damaged, or of another problem', () => {
    const damaged = Uint8Array.from(whole.saves[9]);
    damaged[damaged.length - 40] ^= 1;
    for (const saved of [damaged, new Uint8Array(3), run(channel({}, '2 * b')).saves[9]])
      expect(run(channel(), saved).saves).toHaveLength(whole.saves.length);
  });
});

it('validates on the faces too, but not in the corners again', () => {
  const { parameters } = channel();
  const ends = new Sampler(parameters, 1)
    .validationSet(500)
    .map((point) => parameters.filter(({ min, max }, i) => [min, max].includes(point[i])).length);
  expect(new Set(ends)).toEqual(new Set([0, 1]));
});

it('takes a fresh point that is worse than every sample, before the basis is full', () => {
  const taken = [];
  const target = {
    tolerance: 1e-9,
    isFull: () => taken.length === 40,
    estimate: ([x]) => ({ bound: x, need: x }),
    extend: ([x]) => taken.push(x),
  };
  runGreedy([target], { samples: range(100).map((k) => [k + 1]), fresh: () => [[0.5], [1000]] });
  expect(taken).toContain(1000);
});

it('gives up on points that hold nothing new, and still takes those of lesser need', () => {
  const taken = [];
  const target = {
    tolerance: 1e-9,
    isFull: () => false,
    estimate: ([x]) => ({ bound: x, need: x }),
    extend: ([x]) => taken.push(x) > 0 && x < 1,
  };
  const samples = [[0.01], ...range(1000).map((k) => [1 + k / 1000])];
  const { largest } = runGreedy([target], { samples, fresh: () => [] });
  expect(taken).toContain(0.01);
  expect(taken.length).toBeLessThan(20);
  expect(largest).toEqual([1.999]);
});
