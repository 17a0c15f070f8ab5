// Maxima and minima of a user's matrices, against dense solves.
import { stateSpace, simulate, freeze } from '@ritz/studies';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/index.ts';
import { build, trained } from '../physics/documents.ts';
import { marketText } from '../time/rod.ts';

// A rod with a heater in each half. Its first row is a Dirichlet condition.
const N = 21;
const range = (length) => Array.from({ length }, (_, i) => i);
const matrix = (entry) => new Matrix(range(N).map((i) => range(N).map((j) => entry(i, j))));
const K = matrix((i, j) => (i === 0 ? 0 : ([2, -1][Math.abs(i - j)] ?? 0)));
const LOSS = matrix((i, j) => Number(i === j && i > 0));
const HELD = matrix((i, j) => Number(i + j === 0));
const unit = (k) => Matrix.columnVector(range(N).map((i) => Number(i === k)));
const VECTORS = { wall: unit(0), left: unit(6), right: unit(15) };
const files = Object.fromEntries([
  ...Object.entries({ K, LOSS, HELD }).map(([name, a]) => [name, Buffer.from(marketText(a))]),
  ...Object.entries(VECTORS).map(([name, v]) => [name, Buffer.from(v.to1DArray().join('\n'))]),
]);
const keys = (more = {}, mass = undefined) => ({
  box: { h: [0.05, 2], share: [0, 1], wall: [-0.2, 0.5] },
  system: {
    operator: Object.entries({ K: 1, LOSS: 'h', HELD: 1 }).map(([matrix, coefficient]) => ({
      matrix,
      coefficient,
    })),
    load: Object.entries({ wall: 'wall', left: 'share', right: '1 - share' }).map(
      ([vector, coefficient]) => ({ vector, coefficient }),
    ),
    ...(mass && { mass }),
  },
  outputs: {
    peak: { max: 'u' },
    probe: { linear: [{ coefficient: 1, vector: 'left' }] },
    dip: { min: 'u', unknowns: { first: 7, last: 16 } },
  },
  training: { tolerance: 1e-6, samples: 100 },
  ...more,
});
const steady = trained(build(keys(), { files }));
const NAMES = ['h', 'share', 'wall'];

const operator = (h) => Matrix.mul(LOSS, h).add(K).add(HELD);
const load = (wall, left, right) =>
  unit(0).mul(wall).add(unit(6).mul(left)).add(unit(15).mul(right));
/** The winners of `peak` and of `dip`. */
const winners = (u) => ({
  peak: range(N).reduce((a, b) => (u[b] > u[a] ? b : a)),
  dip: range(N)
    .slice(6, 16)
    .reduce((a, b) => (u[b] < u[a] ? b : a)),
});

function solveDensely({ h, share, wall }) {
  const solve = (
    (a) => (f) =>
      a.mmul(f)
  )(inverse(operator(h)));
  const u = solve(load(wall, share, 1 - share));
  const alongH = (x) => solve(LOSS.mmul(x)).mul(-1);
  const slopes = { h: alongH(u), share: solve(load(0, 1, -1)), wall: solve(unit(0)) };
  const bends = NAMES.map((name) =>
    alongH(slopes[name])
      .mul(name === 'h' ? 2 : 1)
      .to1DArray(),
  );
  return { u: u.to1DArray(), slopes: NAMES.map((name) => slopes[name].to1DArray()), bends };
}

const POINTS = [0.06, 0.4, 1.7].flatMap((h) =>
  [0.1, 0.48, 0.5, 0.52, 1].flatMap((share) => [-0.2, 0.3].map((wall) => ({ h, share, wall }))),
);

describe('in the steady state', () => {
  const { answers, field } = steady;

  test('values, places and derivatives are within their bounds at every size', () => {
    let switched = 0;
    for (const parameters of POINTS) {
      const { u, slopes, bends } = solveDensely(parameters);
      for (let size = 1; size <= answers.surrogate.size; size++) {
        const { outputs } = answers.gradient({ parameters, size, hessian: true });
        for (const [name, node] of Object.entries(winners(u))) {
          const { lower, upper, gradient, hessian, unknown } = outputs[name];
          const holds = (own, full) => Math.abs(own.value - full[node]) <= own.bound;
          expect(lower <= u[node] && u[node] <= upper).toBe(true);
          expect(
            NAMES.every((p, k) => holds(gradient[p], slopes[k]) && holds(hessian.h[p], bends[k])),
          ).toBe(true);
          if (unknown !== node + 1) switched++;
          if (size === answers.surrogate.size) expect(u[unknown - 1]).toBeCloseTo(u[node], 5);
        }
      }
    }
    expect(switched).toBeGreaterThan(20);
  });

  test('the bounds are narrow, but for a derivative at a kink', () => {
    const at = (share) => answers.gradient({ parameters: { h: 2, share, wall: 0 } }).outputs;
    expect(Object.keys(at(0.3))).toEqual(['peak', 'probe', 'dip']);
    expect(at(0.3).peak.bound).toBeLessThan(1e-5);
    expect(at(0.3).peak.gradient.share.bound).toBeLessThan(1e-4);
    const { value, bound } = at(0.5).peak.gradient.share;
    expect(bound).toBeGreaterThan(1.99 * Math.abs(value));
  });

  test('each unknown of a field is within its own bound, which some nearly reach', () => {
    let worst = 0;
    for (const parameters of POINTS) {
      const { u } = solveDensely(parameters);
      for (const size of [1, 3, undefined]) {
        const { values, bounds } = answers.field({ parameters, size }, field).fields.state;
        worst = Math.max(worst, ...u.map((x, i) => (Math.abs(x - values[i]) - 1e-16) / bounds[i]));
      }
    }
    expect(worst).toBeLessThanOrEqual(1);
    expect(worst).toBeGreaterThan(0.5);
  });

  test('a search finds the least peak, which is at a kink', () => {
    const design = answers.optimize({
      minimize: 'peak',
      fixed: { h: 1, wall: 0 },
      start: { share: 0.8 },
    });
    expect(design.parameters.share).toBeCloseTo(0.5, 4);
  });

  test('a search follows a kink of its constraint, which holds in the full problem', () => {
    const subjectTo = [{ expression: 'peak', max: 0.25 }];
    const { parameters, feasible } = answers.optimize({
      minimize: 'h',
      subjectTo,
      fixed: { wall: 0 },
    });
    const peak = Math.max(...solveDensely(parameters).u);
    expect(feasible).toBe(true);
    expect(peak).toBeLessThanOrEqual(0.25);
    // Each heater gives half, and on an endless rod its node is at 0.5 / √(h² + 4 h).
    expect(parameters.h).toBeCloseTo(Math.sqrt(8) - 2, 2);
    expect(peak).toBeCloseTo(0.25, 5);
  });

  test('a global search proves the least peak', () => {
    const request = { minimize: 'peak + h / 10', fixed: { wall: 0.1 }, global: true, gap: 1e-3 };
    const { optimum, gapMet } = answers.optimize(request);
    const full = (h, share) => Math.max(...solveDensely({ h, share, wall: 0.1 }).u) + h / 10;
    const least = Math.min(...range(20).map((k) => full(1 + k / 40, 0.5)));
    expect(gapMet).toBe(true);
    expect(optimum.lower).toBeLessThanOrEqual(least);
    expect(optimum.upper).toBeGreaterThan(least - 1e-4);
  });

  test('a model of several cells answers alike, and is verified', () => {
    const training = { tolerance: 1e-4, samples: 60, maxSize: 7, maxCells: 4 };
    const local = trained(build(keys({ training }), { files }));
    expect(local.model.kind).toBe('local');
    for (const parameters of POINTS.filter(({ share }) => share === 0.1)) {
      const { u } = solveDensely(parameters);
      const { lower, upper, unknown } = local.answers.solve({ parameters }).outputs.peak;
      expect([lower <= u[unknown - 1], Math.max(...u) <= upper]).toEqual([true, true]);
    }
    const { withinBounds, points } = verify(local, { count: 4 });
    expect(withinBounds).toBe(true);
    expect(points[0].outputs.peak.full).toBeCloseTo(
      Math.max(...solveDensely(points[0].parameters).u),
      12,
    );
  });
});

describe('in time', () => {
  const inTime = trained(
    build(keys({ time: { step: 0.2, initial: 0.1 } }, [{ coefficient: 1, matrix: 'LOSS' }]), {
      files,
    }),
  );
  const { answers } = inTime;
  const share = range(50).map((k) => (k < 25 ? 1 : 0));
  const wall = range(50).map((k) => (k < 45 ? 0 : 0.5));

  function stepDensely(h, { share, wall }) {
    let u = Matrix.ones(N, 1).mul(0.1);
    const step = inverse(operator(h + 5));
    return share.map((own, k) => {
      u = step.mmul(
        LOSS.mmul(u)
          .mul(5)
          .add(load(wall[k], own, 1 - own)),
      );
      return u.to1DArray();
    });
  }

  test.each([
    [2, 50],
    [5, 50],
    [5, 10],
    [undefined, 50],
  ])('at size %s, each of %i steps is within its bound', (size, steps) => {
    const signals = { share: share.slice(-steps), wall: wall.slice(-steps) };
    const { outputs } = simulate(answers, { parameters: { h: 1, ...signals }, step: 0.2, size });
    stepDensely(1, signals).forEach((u, k) => {
      for (const [name, node] of Object.entries(winners(u)))
        expect(Math.abs(outputs[name].values[k] - u[node])).toBeLessThanOrEqual(
          outputs[name].bounds[k],
        );
    });
    if (size !== undefined) return;
    expect(Math.max(...outputs.peak.bounds)).toBeLessThan(1e-4);
    expect(outputs.peak.places.map(({ unknown }) => unknown)).toEqual([7, 16, 1]);
    expect(outputs.peak.places[2].time).toBeCloseTo(9.2);
    expect(outputs.peak.stepError).toBeGreaterThan(1e-3);
    expect(outputs.probe.places).toBeUndefined();
  });

  test("a run's peak has a bounded derivative", () => {
    const signals = { share: share.slice(10, 40), wall: wall.slice(10, 40) };
    const highest = (h) => Math.max(...stepDensely(h, signals).flat());
    const slope = (highest(1 + 1e-5) - highest(1 - 1e-5)) / 2e-5;
    for (const size of [4, undefined]) {
      const run = { parameters: signals, step: 0.2 };
      const { value, bound } = answers.gradient({ parameters: { h: 1 }, run, size }).outputs
        .peak_peak.gradient.h;
      // The difference quotient has an error of its own.
      expect(Math.abs(value - slope)).toBeLessThanOrEqual(bound + 1e-9);
      if (size === undefined) expect(bound).toBeLessThan(1e-2);
    }
  });

  test('a run is verified', () => {
    expect(verify(inTime, { count: 1 })).toMatchObject({
      withinBounds: true,
      run: { outputs: { peak: {} } },
    });
  });

  test('exports carry the other outputs, and say what they leave out', () => {
    const { outputs, C, unanswered } = stateSpace(answers, { parameters: POINTS[0] });
    expect([outputs, C.length, Object.keys(unanswered)]).toEqual([['probe'], 1, ['peak', 'dip']]);
    expect(freeze(answers, {}).outputs).toEqual([1]);
  });
});

test.each([
  [{ max: '2 * u' }, /it can only be u/],
  [{ max: 'u', min: 'u' }, /min.*does not go with "max"/],
  [{ max: 'u', constant: 1 }, /combine the two in an "expression"/],
  [{ max: 'u', over: 'chip' }, /write "unknowns"/],
  [[{ max: 'u' }, { constant: 1 }], /does not go with other parts/],
  [{ max: 'u', unknowns: { first: 3, last: 99 } }, /unknowns.*last is 99/],
  [{ constant: 1, unknowns: { first: 1, last: 2 } }, /needs "max" or "min"/],
])('%j is refused', (peak, message) => {
  expect(() => build(keys({ outputs: { peak } }), { files })).toThrow(message);
});
