import { evaluate } from '@ritz/expression';
import { expect, test } from 'vitest';
import { bar } from '../nonlinear/problems.ts';

const COLD = { left: { value: 0 } };
const MEAN = { s: { mean: 'u' } };
const band = (radius) => `exp(-((x - 0.44) / ${radius})^2)`;
const built = (physics, outputs = MEAN) =>
  bar({ k: [-1, 1] }, { boundaries: COLD, ...physics }, outputs);

test.each(['P1', 'P2'])('a fixed source of %s is warned of when its power is wrong', (element) => {
  const verdicts = [0.004, 0.015, 0.15].map((radius) => {
    const { load, warnings } = built({ element, source: `k * ${band(radius)}` });
    const power = load.reduce(
      (sum, { coefficient, vector }) =>
        sum + evaluate(coefficient, [1]) * vector.reduce((a, b) => a + b),
      0,
    );
    const isWrong = Math.abs(power / (0.25 * Math.sqrt(Math.PI) * radius) - 1) > 0.05;
    expect(/^physics\.source: it is too narrow/.test(warnings.join())).toBe(isWrong);
    return isWrong;
  });
  expect(verdicts).toEqual([true, true, false]);
});

test('so are a flux and the weight of an output', () => {
  const boundaries = { ...COLD, top: { flux: band(0.01) } };
  const { warnings } = built({ boundaries }, { s: { integral: `u * ${band(0.004)}` } });
  expect(warnings.map((own) => own.split(': it is too narrow')[0]).sort()).toEqual([
    expect.stringMatching(/^outputs\.s/),
    'physics.boundaries.top.flux',
  ]);
});

test.each(['k * x^20', 'k * sin(6.2832 * x)', `100 + k * ${band(0.004)}`])(
  'the source %s, whose total is right, is not',
  (source) => expect(built({ source }).warnings).toEqual([]),
);
