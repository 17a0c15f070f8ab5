// The reference values and tolerances are from FreeFEM, as the manual's page of examples says.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { evaluate, parse } from '@ritz/expression';
import { buildSystem } from '@ritz/problem';
import { readExample } from '@ritz/problem/document';
import { simulate } from '@ritz/studies';
import { beforeAll, describe, expect, test } from 'vitest';
import { boxCorners } from '../../../problem/test/shapes.ts';
import { FullProblem, verify } from '../../src/index.ts';
import { Sampler } from '../../src/sampling.ts';
import { named } from '../oracle.ts';
import { refined, trained } from './documents.ts';

const root = new URL('../../../../', import.meta.url);
const REFERENCES = JSON.parse(
  readFileSync(new URL('test/fixtures/example-references.json', root), 'utf8'),
);
const sourceOf = (name) => readExample(fileURLToPath(new URL('examples', root)), name);

function references(name) {
  return REFERENCES[name].rows.map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, text]) => [key, evaluate(parse(String(text), []), [])]),
    ),
  );
}

function expectTrueBounds(subject) {
  const { system, model } = subject;
  expect(model).toMatchObject({ guarantee: 'rigorous', training: { converged: true } });
  const points = boxCorners(system).map((corner) => named(system, corner));
  expect(verify(subject, { points }).withinBounds).toBe(true);
  expect(verify(subject, { count: 3 }).withinBounds).toBe(true);
  expect(verify(subject, { count: 3, size: 3 }).withinBounds).toBe(true);
}

const RIGOROUS = [
  'thermal-fin',
  'venturi',
  'bend',
  'added-mass',
  'graetz',
  'tapered-plate',
  'bimetal',
];

describe.each([...RIGOROUS, 'bypass-1', 'bypass-2', 'bypass-3', 'vorticity-2d'])('%s', (name) => {
  const isRigorous = RIGOROUS.includes(name);
  const { percent, absolute = 0 } = REFERENCES[name];
  const allowed = (value) => Math.max((percent / 100) * Math.abs(value), absolute);
  let subject, coarse, fine;
  beforeAll(async () => {
    const source = await sourceOf(name);
    subject = trained(buildSystem(source));
    coarse = new FullProblem(subject.system);
    fine = new FullProblem(refined(subject.system));
  }, 900_000);
  const solve = (point) =>
    Object.entries(subject.answers.solve({ parameters: named(subject.system, point) }).outputs);

  test.runIf(!isRigorous)('has errors under its bounds at 100 fresh points', () => {
    expect(subject.model.guarantee).toBe('rigorous');
    expect(subject.model.training.converged).toBe(true);
    expect(verify(subject, { count: 100 }).withinBounds).toBe(true);
  });

  test.runIf(name === 'vorticity-2d')(
    'meets its tolerance with no more steps than its paper',
    () => {
      expect(subject.model.training).toMatchObject({ converged: true, tolerance: 5e-3 });
      expect(subject.answers.checkSize()).toBeLessThanOrEqual(31);
    },
  );

  test.runIf(isRigorous)('trains without warnings, and its bounds hold', () => {
    expect(subject.model.training.warnings).toEqual([]);
    expectTrueBounds(subject);
  });

  test('meets its reference values, and comes nearer under refinement', () => {
    for (const row of references(name)) {
      const point = subject.system.parameters.map(({ name }) => row[name]);
      const [before, after] = [coarse, fine].map((problem) => problem.solve(point).outputs);
      for (const [output, { value, bound }] of solve(point).filter(([key]) => key in row)) {
        const gap = (x) => Math.abs(x - row[output]);
        expect(gap(value) + (isRigorous ? bound : 0)).toBeLessThan(allowed(row[output]));
        // The references have their own error.
        const floor = allowed(row[output]) / 25;
        expect(gap(after[output])).toBeLessThan(Math.max(0.6 * gap(before[output]), floor));
      }
    }
  });

  test('is within its tolerance at each corner, by twice the change under refinement', () => {
    for (const point of boxCorners(subject.system)) {
      const { outputs } = fine.solve(point);
      for (const [output, { value }] of solve(point)) {
        const error = 2 * Math.abs(value - outputs[output]);
        expect(error, `${output} at ${point}`).toBeLessThan(allowed(outputs[output]));
      }
    }
  });

  test.runIf(isRigorous)('has bounds well within its tolerance all over the box', () => {
    const { parameters } = subject.system;
    for (const point of new Sampler(parameters, 99).fresh(200)) {
      for (const [output, { value, bound }] of solve(point)) {
        expect(bound, `${output} at ${point}`).toBeLessThan(allowed(value) / 2);
      }
    }
  });
});

test('naca has true bounds, and strays as far as the manual says', async () => {
  const subject = trained(buildSystem(await sourceOf('naca')));
  expectTrueBounds(subject);
  const stray = (text) => Number(/by up to ([\d.]+)/.exec(text)[1]);
  const page = readFileSync(new URL('docs/reference/examples.md', root), 'utf8');
  expect(Math.max(...subject.model.training.warnings.map(stray))).toBe(stray(page));
}, 900_000);

test('dissipation-3d sucks, and its cost falls as the control gets cheaper', async () => {
  const subject = trained(buildSystem(await sourceOf('dissipation-3d')));
  expect(subject.model.training.converged).toBe(true);
  expect(verify(subject, { count: 10 }).withinBounds).toBe(true);
  const at = (length, weight) => ({ parameters: { length, inflow: 2, weight } });
  const cost = (...point) => subject.answers.solve(at(...point)).outputs.cost;
  for (const length of [0.1, 0.2, 0.3]) {
    for (const weight of [1, 10, 100]) {
      expect(cost(length, 10 * weight).upper).toBeLessThan(cost(length, weight).lower);
    }
    // The outward normal points into the body.
    const { values } = subject.answers.field(at(length, 100), subject.field).fields.control;
    expect(Math.max(...values)).toBeGreaterThan(0);
    expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
  }
  expect(cost(0.3, 1000).upper).toBeLessThan(cost(0.1, 1000).lower);
}, 900_000);

test('heat-sink meets its reference values in time, within its bounds', async () => {
  const subject = trained(buildSystem(await sourceOf('heat-sink')));
  const point = { fin_height: 0.02, air: 50, pad: 3, ambient: 20, power1: 20, power2: 10 };
  const power2 = Array.from({ length: 120 }, (_, k) => (k < 30 ? 0 : 10));
  const run = { parameters: { ...point, power2 }, step: 1 };
  const { outputs } = simulate(subject.answers, run);
  const steady = subject.answers.solve({ parameters: point }).outputs;
  for (const [name, expected] of Object.entries({
    chip1: [35.47, 43.77, 64.48, 78.37, 87.23],
    chip2: [20.18, 23.56, 54.18, 68.07, 76.93],
  })) {
    const { values, bounds } = outputs[name];
    [values[0], values[9], values[59], values[119], steady[name].value].forEach((value, k) => {
      expect(Math.abs(value - expected[k])).toBeLessThan(Math.max(0.05, 0.01 * (expected[k] - 20)));
    });
    expect(Math.max(...bounds)).toBeLessThan(0.05);
  }
  // A chip is nearly uniform, and hottest on the face that is away from the sink.
  expect(steady.peak.lower).toBeGreaterThan(steady.chip1.upper);
  expect(steady.peak.upper).toBeLessThan(steady.chip1.value + 1);
  expect([Math.round(100 * steady.peak.at[0]), steady.peak.at[2]]).toEqual([-1, 0]);
  expect(steady.resistance.value).toBeCloseTo((steady.peak.value - 20) / 30, 12);
  expect(verify(subject, { run }).withinBounds).toBe(true);
  expect(verify(subject, { count: 2 }).withinBounds).toBe(true);
}, 900_000);
