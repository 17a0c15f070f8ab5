import { expect, test } from 'vitest';
import { differentiate, enclose, evaluate, format, parse, Program } from '../src/index.ts';

const read = (text, names = ['a', 'b']) => parse(text, names);
const run = (expression, point, doubts) => {
  const program = new Program([expression], point.length);
  program.run(point, doubts);
  return { value: program.values[0], error: program.errors[0] };
};

test('min, max and abs have their values, and survive being written out', () => {
  const expression = read('-max(a, b, 0.5)^2 + min(a, -b) * abs(a - 3) + max(1,5)');
  const again = read(format(expression));
  expect([evaluate(expression, [1, 2]), run(again, [1, 2]).value]).toEqual([-3, -3]);
  expect(evaluate(read('max(1, sqrt(a))'), [-1, 0])).toBeNaN();
  expect(run(read('min(1, 1 / a)'), [0, 0]).value).toBeNaN();
});

test("a user's name wins unless a bracket follows it", () => {
  expect(evaluate(read('max(max, min) * abs + abs(min)', ['min', 'max', 'abs']), [-2, 3, 4])).toBe(
    14,
  );
  expect(() => read('max(a)')).toThrow(/two or more arguments/);
  expect(() => read('max(a, b')).toThrow(/not closed/);
  expect(() => read('step(a)')).toThrow(/function/);
});

test.each([
  ['abs(a - b)', -1, 1],
  ['max(3 * a, a + 2 * b)', 1, 3],
  ['min(a^2, b)', 0, 2],
])(
  'at the kink of %s the slope holds both sides, and the curvature has no bound',
  (text, low, high) => {
    const slope = differentiate(read(text), 0);
    for (const [a, doubt] of [
      [1, 0],
      [1.001, 0.002],
    ]) {
      const { value, error } = run(slope, [a, 1], [doubt, 0]);
      expect(value - error <= low && high <= value + error).toBe(true);
      expect(run(differentiate(slope, 0), [a, 1], [doubt, 0]).error).not.toBeLessThan(Infinity);
    }
    const box = [0.1, 0].map((half) => ({ lower: 1 - half, upper: 1 + half }));
    expect(enclose(slope, box).lower <= low && high <= enclose(slope, box).upper).toBe(true);
    expect(enclose(differentiate(slope, 0), box).bounded).toBe(false);
    const beside = run(slope, [2, 1]);
    expect(beside.value).toBeCloseTo(
      (evaluate(read(text), [2.001, 1]) - evaluate(read(text), [2, 1])) / 0.001,
      9,
    );
    expect(beside.error).toBeLessThan(1e-13);
  },
);

test('balls and intervals hold every value', () => {
  const expression = read('max(a, -b) - min(a * b, 0.3) + abs(a + b)');
  const grid = [-1, -0.4, 0, 0.3, 1];
  for (const a of grid) {
    for (const b of grid) {
      const { value, error } = run(expression, [a, b], [0.5, 0.1]);
      const { lower, upper } = enclose(expression, [
        { lower: a - 0.5, upper: a + 0.5 },
        { lower: b - 0.1, upper: b + 0.1 },
      ]);
      const all = grid.flatMap((s) =>
        grid.map((t) => evaluate(expression, [a + 0.5 * s, b + 0.1 * t])),
      );
      expect(all.every((x) => Math.abs(x - value) <= error && lower <= x && x <= upper)).toBe(true);
    }
  }
});
