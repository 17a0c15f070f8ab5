import { checkModelFile, KINDS, openSurrogate } from '@ritz/online';
import { parseDocument } from '@ritz/problem/document';
import { simulate } from '@ritz/studies';
import { beforeAll, describe, expect, test } from 'vitest';
import { trainModel, verify, verifyModel } from '../../src/index.ts';
import { trained } from '../physics/documents.ts';
import { bar, expectSharpEstimates, kovasznay, radiatingBar, radiatingTip } from './problems.ts';

const LONG = 300_000;

/** Of the model's own values, whose derivatives they are. */
function expectDerivatives({ model }, point) {
  const surrogate = openSurrogate(model);
  const { derivatives, size, outputs } = surrogate;
  const jets = (at) => (
    surrogate.moveTo(at, size, 2),
    outputs.map((own) => own.evaluate().value.slice())
  );
  const here = jets(point);
  point.forEach((value, i) => {
    const [below, above] = [1 - 1e-5, 1 + 1e-5].map((by) => jets(point.with(i, by * value)));
    here.forEach((jet, k) => {
      const pairs = [
        [0, derivatives.first(i), 1],
        ...point.map((own, j) => [derivatives.first(j), derivatives.second(i, j), own]),
      ];
      for (const [of, d, unit] of pairs) {
        const gap = (above[k][of] - below[k][of]) / 2e-5 - value * jet[d];
        expect(Math.abs((gap * unit) / jet[0])).toBeLessThan(1e-5);
      }
    });
  });
}

describe('a radiating bar', () => {
  let subject;
  beforeAll(() => void (subject = trained(radiatingBar())), LONG);
  const parameters = { length: 0.1, hot: 1000, emissivity: 0.98 };

  test('answers NAFEMS T2 within its estimates, with a place, a field and slopes', () => {
    const { tip, coldest, drop } = subject.answers.solve({ parameters }).outputs;
    expect(Math.abs(tip.value - radiatingTip(parameters))).toBeLessThan(tip.bound);
    expect(tip.bound).toBeLessThan(0.1);
    expect(drop.value).toBeCloseTo(73, 1);
    expect(coldest.at[0]).toBeCloseTo(0.1, 12);
    const { values } = subject.answers.fieldArrays({ parameters }, subject.field).fields.state;
    expect(Math.min(...values)).toBeCloseTo(tip.value, 6);
    expectDerivatives(subject, [0.1, 1000, 0.9]);
  });

  test('has slopes within their estimates at the corners of its box', () => {
    for (const bits of Array(8).keys()) {
      const corner = Object.fromEntries(
        subject.model.parameters.map(({ name, min, max }, i) => [
          name,
          (bits >> i) & 1 ? max : min,
        ]),
      );
      const { gradient } = subject.answers.gradient({ parameters: corner }).outputs.tip;
      for (const [name, at] of Object.entries(corner)) {
        const [below, above] = [1 - 1e-5, 1 + 1e-5].map((by) =>
          radiatingTip({ ...corner, [name]: by * at }),
        );
        const { value, bound } = gradient[name];
        expect(Math.abs(value - (above - below) / (2e-5 * at))).toBeLessThan(bound + 1e-7 / at);
      }
    }
  });

  test('is optimized', () => {
    const { parameters: best } = subject.answers.optimize({ minimize: 'tip' });
    expect(best.length).toBeCloseTo(0.2, 4);
    expect(best.emissivity).toBeCloseTo(1, 3);
  });

  test('gives no number where Newton fails', () => {
    const given = subject.model.given.map((term) => ({ ...term, fluxes: ['1e200', '0', '0'] }));
    const broken = openSurrogate({ ...subject.model, given });
    expect(() => broken.moveTo([0.1, 1000, 0.5], 1, 0)).toThrow(
      /does not converge at length = 0.1, hot = 1000/,
    );
  });

  test('is refused if any of its arrays is cut short', () => {
    const { model, field } = subject;
    const kind = KINDS.get('nonlinear');
    const spoilt = (part) => {
      if (ArrayBuffer.isView(part)) return part.length > 0 ? [part.subarray(1)] : [];
      if (typeof part !== 'object') return [];
      return Object.entries(part).flatMap(([key, own]) =>
        spoilt(own).map((cut) =>
          Array.isArray(part) ? part.with(+key, cut) : { ...part, [key]: cut },
        ),
      );
    };
    kind.check(model);
    kind.checkField(field, model);
    for (const own of spoilt(model)) expect(() => kind.check(own)).toThrow();
    for (const basis of spoilt(field.basis))
      expect(() => kind.checkField({ ...field, basis }, model)).toThrow();
  });
});

test(
  'a plate whose conductivity falls and whose source moves has sharp estimates',
  () => {
    const physics = {
      conductivity: '9000 / u',
      source: '2e4 * exp(-((x - spot) / 0.4)^2)',
      boundaries: { left: { value: 400 }, top: { flux: '5e-8 * (300^4 - u^4)' } },
    };
    const outputs = {
      mean: { mean: 'u' },
      peak: { max: 'u' },
      lost: { quantity: 'heat-flow', over: 'left' },
    };
    const subject = trained(
      bar({ length: [0.8, 1.2], spot: [0.3, 0.7] }, physics, outputs, {
        length: 'length',
        training: { tolerance: 1e-3 },
      }),
    );
    expectSharpEstimates(subject, 100);
    expect(verify(subject, { count: 10, size: 2 }).withinBounds).toBe(true);
    // With the whole basis, the floors are all that is left of an estimate.
    const model = { ...subject.model, size: subject.model.basis };
    expect(verify({ ...subject, model }, { count: 20 }).withinBounds).toBe(true);
    expectDerivatives(subject, [1.1, 0.4]);
  },
  LONG,
);

test(
  'a flow with inertia has sharp estimates',
  () => {
    const subject = trained(kovasznay(0.2));
    expectSharpEstimates(subject, 30);
    expectDerivatives(subject, [33]);
    const { fields } = subject.answers.fieldArrays({ parameters: { reynolds: 20 } }, subject.field);
    expect(Object.keys(fields)).toEqual(['state', 'velocity', 'pressure']);
  },
  LONG,
);

describe('a slab that radiates as it cools', () => {
  let subject;
  const physics = {
    conductivity: 'k',
    capacity: '1000 + u',
    source: 'power',
    boundaries: { right: { flux: '1e-8 * (300^4 - u^4)' } },
  };
  const more = { time: { step: 10, initial: 800 }, training: { tolerance: 1e-3 } };
  const outputs = { mean: { mean: 'u' }, peak: { max: 'u' } };
  beforeAll(
    () => void (subject = trained(bar({ k: [10, 1e5], power: [0, 5e3] }, physics, outputs, more))),
    LONG,
  );
  const power = Array.from({ length: 30 }, (_, k) => (k < 12 ? 0 : 4e3));

  test('follows one equation if it conducts well', () => {
    const { mean } = simulate(subject.answers, { parameters: { k: 1e5, power }, step: 20 }).outputs;
    let u = 800;
    power.forEach((source, k) => {
      const last = u;
      for (let n = 0; n < 100; n++)
        u = last + (20 * (source + 1e-8 * (300 ** 4 - u ** 4))) / (1000 + u);
      expect(Math.abs(mean.values[k] - u)).toBeLessThan(mean.bounds[k] + 0.02);
      expect(mean.bounds[k]).toBeLessThan(1);
    });
  });

  test('is within its estimates in a run, and from a steady state', () => {
    for (const from of [undefined, { power: 2e3 }]) {
      const run = { parameters: { k: 30, power }, step: 15, from };
      expect(verify(subject, { run }).run.withinBounds).toBe(true);
    }
    expect(verify(subject, { count: 5 }).withinBounds).toBe(true);
  });

  test('restarts from a state, which also gives a field', () => {
    const run = (own, state) =>
      simulate(subject.answers, { parameters: { k: 30, power: own }, step: 15, state });
    const rest = run(power.slice(10), run(power.slice(0, 10)).state);
    const whole = run(power).outputs.peak;
    expect(rest.outputs.peak.values).toEqual(whole.values.slice(10));
    expect(rest.outputs.peak.bounds).toEqual(whole.bounds.slice(10));
    const { values } = subject.answers.fieldArrays({ state: rest.state }, subject.field).fields
      .state;
    expect(Math.max(...values)).toBeCloseTo(whole.values.at(-1), 8);
  });

  test('has the slopes of its runs', () => {
    const { dynamics, size } = openSurrogate(subject.model);
    const end = (k) => {
      let jet;
      const schedule = { steps: [10, 20, 20], times: [10, 30, 50], values: [k, [0, 1e3, 0]] };
      dynamics.run(
        schedule,
        { size, order: 1, outputs: [1], bounded: true },
        (_, { outputs }) => (jet = outputs[0].value.slice()),
      );
      return jet;
    };
    expect((end(300.1)[0] - end(299.9)[0]) / 0.2 / end(300)[1]).toBeCloseTo(1, 4);
  });
});

test.each([
  [
    { source: 'a * exp(u / (1 + u / 8))', boundaries: { otherwise: { transfer: 0.1 } } },
    /several steady states at a = /,
  ],
  [{ source: 'a + u + 1e-3 * sin(u)' }, /found at a = .* is unstable/],
])('training warns of a body that can ignite, or that runs away (%#)', (physics, warning) => {
  const system = bar(
    { a: [0.05, 0.6] },
    { conductivity: 100, ...physics },
    { mean: { mean: 'u' } },
    { training: { tolerance: 1e-3, samples: 20 } },
  );
  expect(trained(system).model.training.warnings).toEqual([expect.stringMatching(warning)]);
});

test('a run leaves its initial state, though the capacity has no meaning at 0', () => {
  const physics = {
    conductivity: 1e3,
    capacity: 'u - 100',
    source: '-2e3 * a',
    boundaries: { otherwise: { transfer: 1, ambient: 600 } },
  };
  const more = { time: { step: 0.1, initial: 800 }, training: { tolerance: 1e-3, samples: 20 } };
  const { answers } = trained(bar({ a: [1, 2] }, physics, { mean: { mean: 'u' } }, more));
  const [u] = simulate(answers, { parameters: { a: 1.5 }, step: 0.1, steps: 1 }).outputs.mean
    .values;
  expect(((u - 100) * (u - 800)) / 0.1 / (-3e3 - 10 * (u - 600))).toBeCloseTo(1, 2);
});

test.each([
  ['needs no basis', '{ conductivity: 1 + u, boundaries: { left: { value: a } } }'],
  [
    'is zero at an end',
    '{ element: P1, conductivity: 2 + u^2, source: a, boundaries: { left: { value: 0 } } }',
  ],
  [
    'has natural convection',
    '{ source: a, boundaries: { otherwise: { transfer: abs(u - 20)^0.25 + 0.1, ambient: 20 } } }',
  ],
])(
  'a model whose solution %s is stored, and verified on a finer mesh',
  async (_, physics) => {
    const document = parseDocument(`
    version: 1
    name: square
    parameters: [{ name: a, min: 0, max: 5 }]
    geometry: { regions: { all: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: left } } } } }
    mesh: { size: 0.34, grading: 1 }
    physics: ${physics.replace('{', '{ type: diffusion,')}
    outputs: { mean: { mean: u } }`);
    const bytes = trainModel({ document, files: new Map() }, () => {}, { threads: 1 });
    const file = await checkModelFile(bytes, 'square');
    expect(file.summary).toMatchObject({ withMeshError: ['mean'], training: { converged: true } });
    const { withinBounds, points } = await verifyModel(file, { count: 3, refine: true }, () => {});
    expect(withinBounds).toBe(true);
    expect(points[0].outputs.mean.refined / points[0].outputs.mean.full).toBeCloseTo(1, 1);
  },
  LONG,
);
