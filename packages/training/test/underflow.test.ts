// One small system in units that are powers of two. Its entries are exact even where they are
// subnormal, so the true answer is that of the plain system with another exponent.
import { train } from '@ritz/training';
import { describe, expect, it } from 'vitest';
import * as oracle from './oracle.ts';
import { dense, range, scaledBy, springs, system, trained } from './systems.ts';

const N = 6;
const FORCE = [1, 3, 0, 5, 7, 1];

/** Each pair is the exponent of a term's coefficient and that of its entries. */
function rod({
  fixed = [0, 0],
  varying = [0, 0],
  load = [0, 0],
  linear = [0, 0],
  quadratic = [0, 0],
  value,
  stated = true,
}) {
  const matrix = ([outer, inner], shape, rows) => [
    `${2 ** outer} * ${shape}`,
    scaledBy(2 ** inner, rows),
  ];
  const vector = (exponents, shape, entries) => {
    const [coefficient, [scaled]] = matrix(exponents, shape, [entries]);
    return [coefficient, scaled];
  };
  const first = range(N).map((i) => 3 * Number(i === 0));
  const isRow = value && !stated;
  const stiffness = dense(N, (i, j) => (isRow && i === 0 ? 7 * Number(j === 0) : springs(N)[i][j]));
  return system({
    parameters: { k: [0.125, 8, 'log'] },
    operator: [matrix(fixed, 1, stiffness), matrix(varying, '0.9 * sin(k)', springs(N, 2, 5))],
    load: [vector(load, '(1 + k)', FORCE)],
    prescribed:
      value && stated ? { unknowns: [0], values: [vector(value, 'k', first)] } : undefined,
    outputs: {
      probe: { linear: [vector(linear, 'k', [1, 1, 3, 0, 0, 1])] },
      work: { linear: [vector(linear, '(1 + k)', FORCE)] },
      square: { quadratic: [matrix(quadratic, 'k', springs(N, 1, 4))] },
    },
    training: { samples: 8 },
  });
}

function expectTrueInUnits(units) {
  const total = (name) => (units[name] ? units[name][0] + units[name][1] : 0);
  const state = total('load') - total('fixed');
  const plain = rod({ value: units.value && [0, 0], stated: units.stated });
  const { answers } = trained(rod(units));
  for (const k of [0.125, 1.7, 4.7]) {
    const query = { parameters: { k } };
    const u = oracle.solution(plain, [k]);
    const { free, x } = oracle.innerProduct(plain);
    const a = oracle.symmetricPart(oracle.matrixAt(plain.operator, N, [k])).selection(free, free);
    if (units.stated !== false)
      expect(answers.errorBound(query).stability.lower).toBeLessThan(oracle.eigenvalues(a, x)[0]);
    for (const size of [1, undefined]) {
      const { outputs } = answers.gradient({ ...query, size, hessian: true });
      for (const output of plain.outputs) {
        const exponent =
          output.name === 'square' ? total('quadratic') + 2 * state : total('linear') + state;
        const truth = (...axes) => 2 ** exponent * oracle.outputAt(plain, output, [k], u, axes);
        const { lower, upper, gradient, hessian } = outputs[output.name];
        expect(lower, output.name).toBeLessThanOrEqual(truth());
        expect(upper, output.name).toBeGreaterThanOrEqual(truth());
        expect(Math.abs(gradient.k.value - truth(0))).toBeLessThanOrEqual(gradient.k.bound);
        expect(Math.abs(hessian.k.k.value - truth(0, 0))).toBeLessThanOrEqual(hessian.k.k.bound);
      }
    }
  }
}

describe('bounds hold', () => {
  const soft = { fixed: [0, -600], varying: [0, -600] };
  it.each([
    ['a subnormal term with a large coefficient', { fixed: [0, -26], varying: [1000, -1026] }],
    ['a tiny term of a soft operator', { ...soft, varying: [200, -800], load: [0, -600] }],
    ['a tiny form on a soft operator', { ...soft, load: [0, -600], quadratic: [900, -900] }],
    ['a subnormal load on a soft operator', { ...soft, load: [470, -1070] }],
    ['a subnormal output on a soft operator', { ...soft, load: [0, -600], linear: [600, -1070] }],
    [
      'a compliance whose factor underflows',
      { load: [0, 300], linear: [-600, -300], quadratic: [0, -600] },
    ],
    ['a compliance whose factor is subnormal', { load: [281, 0], linear: [0, -1011] }],
    [
      'constants whose product underflows',
      { fixed: [-900, 900], load: [0, -232], value: [-232, 0] },
    ],
    [
      'a product with a prescribed value that underflows',
      { quadratic: [-50, -1000], value: [-60, 360], load: [0, 300] },
    ],
    [
      'a Dirichlet row whose value underflows',
      { fixed: [0, 500], varying: [0, 500], load: [500, -570], value: [0, 0], stated: false },
    ],
  ])('with %s', (_, units) => expectTrueInUnits(units));
});

it('refuses a term that is too small to be measured, and says why', () => {
  expect(() => train(rod({ fixed: [0, -60], varying: [1000, -1060] }))).toThrow(
    /entries are at most .* into its matrix/,
  );
});

it.each([-1060, -997, 997])('refuses an operator of the size 2^%i, and says why', (exponent) => {
  const whole = [0, exponent];
  expect(() => train(rod({ fixed: whole, varying: whole, load: whole }))).toThrow(
    /diagonal entry of .* rescale/,
  );
});
