// Stated intervals must hold the truth as often as they claim. Each study is repeated with many seeds.
import { uncertainty } from '@ritz/studies';
import { expect, it } from 'vitest';
import { formulaModel } from './closed-forms.ts';

const { abs, sqrt, exp } = Math;
/** So many that a standard error which is 15% too small fails, whichever seeds they are. */
const SEEDS = 2000;
/** The 94% that the method's page states, less three standard deviations of a count of that many. */
const LEAST = 0.94 - 3 * sqrt((0.94 * 0.06) / SEEDS);

/** `study` gives, by name, whether each interval held. */
function coverage(study) {
  const held = {};
  for (let seed = 0; seed < SEEDS; seed++) {
    for (const [name, isHeld] of Object.entries(study(seed)))
      held[name] = (held[name] ?? 0) + isHeld / SEEDS;
  }
  return held;
}
const short = (held) => Object.entries(held).filter(([, share]) => share < LEAST);
const near = ({ value, standardError }, exact) => abs(value - exact) <= 2.04 * standardError;
const holds = ({ lower, upper }, exact) => lower <= exact && exact <= upper;

it('covers the statistics of a sum of normals', () => {
  const wide = [-50, 50];
  const model = formulaModel(
    { a: wide, b: wide, c: wide },
    { y: (a, b, c) => a + 2 * b + 2 * c, skew: (a, b) => exp((a + b) / 4) },
  );
  const unit = { normal: { mean: 0, sd: 1 } };
  // y has a standard deviation of 3. These are the normal tails beyond some multiples of it.
  const tails = { 0: 0.5, 2: 0.0227501319, 3: 1.349898e-3, 3.5: 2.326291e-4, 4.5: 3.397673e-6 };
  const events = Object.fromEntries(
    Object.keys(tails).map((z) => [z, { expression: 'y', min: 3 * Number(z) }]),
  );
  const held = coverage((seed) => {
    const parameters = { a: unit, b: unit, c: unit };
    const answer = uncertainty(model, { parameters, samples: 1000, seed, events, sobol: true });
    const { y, skew } = answer.outputs;
    return {
      mean: near(y.mean, 0),
      sd: near(y.sd, 3),
      skewMean: near(skew.mean, exp(1 / 16)),
      median: near(y.quantiles[0.5], 0),
      high: near(y.quantiles[0.99], 3 * 2.326347874),
      first: near(y.sobol.a.first, 1 / 9),
      total: near(y.sobol.b.total, 4 / 9),
      ...Object.fromEntries(
        Object.entries(tails).map(([z, p]) => [`beyond ${z}`, holds(answer.events[z], p)]),
      ),
    };
  });
  expect(short(held)).toEqual([]);
  // Nor are the standard errors much too large.
  expect(Math.max(held.mean, held.sd, held.first, held.total)).toBeLessThan(0.97);
});

it('covers events of one parameter, on which every block may agree', () => {
  const model = formulaModel({ x: [0, 1] }, { y: (x) => x });
  const levels = [1e-4, 0.002, 0.0035, 0.25, 0.2505, 0.2535, 0.999];
  const events = Object.fromEntries(levels.map((max) => [max, { expression: 'y', max }]));
  const held = coverage((seed) => {
    const parameters = { x: { uniform: { min: 0, max: 1 } } };
    const answer = uncertainty(model, { parameters, samples: 1024, seed, events });
    const { quantiles, mean } = answer.outputs.y;
    return {
      mean: near(mean, 0.5),
      ...Object.fromEntries(Object.entries(quantiles).map(([p, own]) => [`q${p}`, near(own, +p)])),
      ...Object.fromEntries(levels.map((p) => [p, holds(answer.events[p], p)])),
    };
  });
  expect(short(held)).toEqual([]);
});
