import { expect, test } from 'vitest';
import { projectedBfgs } from '../src/index.ts';

const minimize = (f, start, limit) => {
  const sample = (point) => ({ point, ...f(point) });
  const { converged, path } = projectedBfgs(sample, sample(start), limit);
  return { converged, point: path.at(-1).point, steps: path.length - 1 };
};

/** Rosenbrock's function on [−2, top] × [−2, 2]. */
const valley =
  (top, scale) =>
  ([s, t]) => {
    const [x, y] = [-2 + (top + 2) * s, -2 + 4 * t];
    return {
      value: scale * (100 * (y - x * x) ** 2 + (1 - x) ** 2),
      gradient: [
        scale * (top + 2) * (-400 * x * (y - x * x) - 2 * (1 - x)),
        scale * 800 * (y - x * x),
      ],
    };
  };

test.each([1e-30, 1, 1e30])('follows a curved valley at scale %d', (scale) => {
  const { converged, point, steps } = minimize(valley(2, scale), [0.2, 0.75]);
  expect(converged).toBe(true);
  expect(steps).toBeLessThan(80);
  point.forEach((x) => expect(x).toBeCloseTo(0.75, 8));
});

test('stops on the bound that cuts the valley', () => {
  const { point } = minimize(valley(0.5, 1), [0.2, 0.75]);
  expect(point[0]).toBe(1);
  expect(-2 + 4 * point[1]).toBeCloseTo(0.25, 7);
});

test('steps back from where the function has no value', () => {
  const { point } = minimize(
    ([x]) => ({ value: 50 * x - Math.log(x - 0.4), gradient: [50 - 1 / (x - 0.4)] }),
    [0.5],
  );
  expect(point[0]).toBeCloseTo(0.42, 7);
});

test('says when it runs out of iterations', () => {
  expect(minimize(valley(2, 1), [0.2, 0.75], 3)).toMatchObject({ converged: false, steps: 3 });
});
