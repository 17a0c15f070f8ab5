// The least of (h² y² + c²) / 2 subject to y = b c, in the norm of y² + ρ c², has a closed form.
import { expect, test } from 'vitest';
import { ControlInverse } from '../src/stability/control.ts';

/** The true errors over their bounds: of state and control together, and of the adjoint. */
function sharesOf({ h, b, rho }, [ry, rc, rz]) {
  const state = {
    count: 1,
    data: { scales: [1] },
    moveTo: () => true,
    apply: (right, errors) => errors.set(right),
  };
  const inverse = new ControlInverse(state, { response: [Math.sqrt(b * b + rho)] }, []);
  inverse.bounds = [() => 1, () => 0, () => -h * h];
  inverse.moveTo([], undefined, 0);
  const bounds = new Float64Array(2);
  inverse.apply(Float64Array.of(Math.hypot(ry, rc / Math.sqrt(rho)), Math.abs(rz)), bounds);
  const c = (b * ry + rc - h * h * b * rz) / (h * h * b * b + 1);
  const y = rz + b * c;
  return [Math.hypot(y, Math.sqrt(rho) * c) / bounds[0], Math.abs(ry - h * h * y) / bounds[1]];
}

test('no residual causes more than its bound, whatever the scales', () => {
  const [scales, signs] = [
    [0.01, 0.5, 1, 2, 100],
    [-1, 0, 0.3],
  ];
  const residuals = signs.flatMap((x) => signs.flatMap((y) => [-1, 1e-3].map((z) => [x, y, z])));
  const problems = scales.flatMap((h) =>
    scales.flatMap((b) => scales.map((rho) => ({ h, b, rho }))),
  );
  const shares = problems.flatMap((own) => residuals.flatMap((right) => sharesOf(own, right)));
  expect(Math.max(...shares)).toBeLessThanOrEqual(1 + 1e-12);
});

test("the control that answers a state's error reaches its bound where h b is 1", () => {
  expect(sharesOf({ h: 2, b: 0.5, rho: 1e8 }, [0, 0, 1])[0]).toBeCloseTo(1, 3);
});
