import { modelSize } from '@ritz/online';
import { describe, expect, it } from 'vitest';
import { audit, expectTrue } from './audit.ts';
import { named, somePoints } from './oracle.ts';
import { randomSystem, range, trained } from './systems.ts';

const SEEDS = Number(process.env.RITZ_SEEDS ?? 2);
const TRAITS = ['unsymmetric', 'signChanging', 'badlyScaled', 'ownProduct'];
const kinds = range(16).map((bits) => TRAITS.filter((_, k) => (bits >> k) & 1));

describe.each(kinds.map((traits) => [traits.join(', ') || 'plain', traits]))('%s', (_, traits) => {
  it.each(range(SEEDS))('exceeds no bound at any basis size, seed %i', (seed) => {
    const options = Object.fromEntries(traits.map((trait) => [trait, true]));
    const n = 3 + ((7 * seed + traits.length) % 12);
    const subject = trained(randomSystem(100 * seed + traits.join().length, { n, ...options }));
    expect(subject.model.guarantee).toBe('rigorous');
    expect(subject.model.training.converged).toBe(true);
    expect(subject.model.stability.method).toBe(options.signChanging ? 'scm' : 'min-theta');
    expect(subject.model.outputs[2].form === undefined).toBe(!options.unsymmetric);
    expectTrue(subject);
  });
});

it('gives bounds that errors come close to', () => {
  const { sharpest } = audit(trained(randomSystem(1, { n: 4 })), { points: 10 });
  expect(sharpest).toBeGreaterThan(0.5);
});

it('reports the exact derivatives of the reduced value, at any size', () => {
  const { system, model, answers } = trained(randomSystem(3, { n: 12, unsymmetric: true }));
  const parameters = named(system, somePoints(system, 3)[2]);
  const step = 1e-5;
  for (const size of [1, 3, modelSize(model)]) {
    const at = (b) => answers.gradient({ parameters: { ...parameters, b }, size, hessian: true });
    const [before, here, after] = [-step, 0, step].map((shift) => at(parameters.b + shift).outputs);
    for (const name of Object.keys(here)) {
      const slope = (read) => (read(after[name]) - read(before[name])) / (2 * step);
      const { gradient, hessian } = here[name];
      expect(slope(({ value }) => value) / gradient.b.value).toBeCloseTo(1, 6);
      expect(slope((own) => own.gradient.a.value) / hessian.a.b.value).toBeCloseTo(1, 6);
      expect(slope((own) => own.gradient.b.value) / hessian.b.b.value).toBeCloseTo(1, 6);
    }
  }
});
