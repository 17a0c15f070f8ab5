// Inputs that err by all of their bounds, with every choice of signs, leave no term of a bound to spare.
import { parse } from '@ritz/expression';
import { Derivatives } from '@ritz/model';
import { expect, test } from 'vitest';
import { Composition } from '../src/expressions/composition.ts';
import { lessRate } from '../src/transient/storing.ts';

const jet = (value, bound) => ({
  value: Float64Array.from(value),
  bound: Float64Array.from(bound),
  plain: 0,
});

/** The largest error of each derivative, as a share of its bound. */
function sharpness(result, inputs, exact) {
  const worst = [0, 0, 0];
  for (let signs = 0; signs < 2 ** (3 * inputs.length); signs++) {
    const truths = inputs.map(({ value, bound }, k) =>
      [0, 1, 2].map((d) => value[d] + ((signs >> (3 * k + d)) & 1 ? 1 : -1) * bound[d]),
    );
    exact(...truths).forEach(
      (x, d) => (worst[d] = Math.max(worst[d], Math.abs(x - result.value[d]) / result.bound[d])),
    );
  }
  return worst;
}

function expectSharp(shares) {
  expect(Math.max(...shares)).toBeLessThanOrEqual(1);
  expect(Math.min(...shares)).toBeGreaterThan(0.999);
}

test("an expression's bounds are reached, and never passed", () => {
  const inputs = [jet([2, 3, 1], [0.1, 0.2, 0.3]), jet([5, 1, 4], [0.3, 0.1, 0.2])];
  const result = new Composition(parse('a * b + p^2', ['p', 'a', 'b']), new Derivatives(1));
  const exact = (a, b) => [
    a[0] * b[0] + 49,
    a[1] * b[0] + a[0] * b[1] + 14,
    a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2] + 2,
  ];
  expectSharp(sharpness(result.compose([7], inputs, 2), inputs, exact));
});

test('a divisor whose interval holds zero gives no answer, though its value is not zero', () => {
  const result = new Composition(parse('p / a', ['p', 'a']), new Derivatives(1));
  expect(result.compose([1], [jet([0.1], [0.2])], 0).fault).toMatch(/no bound/);
  expect(result.compose([1], [jet([0.3], [0.2])], 0)).toMatchObject({
    fault: undefined,
    upper: expect.closeTo(10),
  });
});

test("a flow's bound has those of the stored amount, before and after the step", () => {
  const inputs = [0.1, 0.02, 0.03].map((bound, k) => jet([k, 2, 3 * k], [bound, 2 * bound, bound]));
  const result = lessRate(jet([0, 0, 0], [0, 0, 0]), ...inputs, 0.25, 3);
  expectSharp(
    sharpness(result, inputs, (rest, now, last) => rest.map((x, d) => x - 4 * (now[d] - last[d]))),
  );
});
