import { expect, it } from 'vitest';
import { randomSystem, trained } from '../../training/test/systems.ts';

const { answers, model } = trained(randomSystem(2, { n: 14 }));
const parameters = { a: 1, b: 0.5 };

it.each([
  [{ parameters: { a: 1, bb: 0 } }, /parameters: .*bb.*\bb\b/],
  [{ parameters: { a: 1 } }, /give a value for b/],
  [
    { parameters: { a: 1, b: 1.0000001 } },
    /parameters\.b is 1\.0000001, outside the range from -1 to 1/,
  ],
  [{ parameters: { a: 1, b: NaN } }, /parameters\.b must be a number/],
  [{ parameters: { a: 1, b: null } }, /parameters\.b must be a number/],
  [{ parameters: { a: true, b: 0 } }, /parameters\.a must be a number/],
  [{ parameters, outputs: ['lineer'] }, /lineer.*linear/],
  [{ parameters, size: 99 }, /size is 99, but the model's own is/],
  [{ parameters, targets: { linear: parameters } }, /no output of this model is a misfit/],
])('refuses %j', (query, message) => {
  expect(() => answers.solve(query)).toThrow(message);
});

it('gives the outputs asked for, and does not depend on earlier queries', () => {
  const first = answers.solve({ parameters, size: 3 });
  answers.gradient({ parameters: { a: 5, b: -1 }, hessian: true });
  const { outputs } = answers.solve({ parameters, size: 3, outputs: ['work'] });
  expect(outputs).toEqual({ work: first.outputs.work });
  expect(answers.gradient({ parameters, size: 3 }).outputs).toMatchObject(first.outputs);
});

it('picks the smallest size that meets a tolerance, and says if none does', () => {
  const relative = (size) => {
    const { bound, norm } = answers.errorBound({ parameters, size }).state;
    return bound / norm;
  };
  const { size, toleranceMet } = answers.solve({ parameters, tolerance: 1e-2 });
  expect(toleranceMet).toBe(true);
  expect(relative(size)).toBeLessThanOrEqual(1e-2);
  for (let smaller = 1; smaller < size; smaller++) expect(relative(smaller)).toBeGreaterThan(1e-2);
  expect(answers.solve({ parameters, tolerance: 1e-30 }).toleranceMet).toBe(false);
});

it('bounds a compliant output on one side, which the sign of κ chooses', () => {
  expect(model.outputs[2].compliance).toBeDefined();
  for (const b of [-0.5, 0.9]) {
    const { value, lower, upper, bound } = answers.solve({ parameters: { a: 2, b }, size: 1 })
      .outputs.work;
    const [near, far] = b < 0.3 ? [upper - value, value - lower] : [value - lower, upper - value];
    expect(far).toBe(bound);
    expect(near).toBeGreaterThan(0);
    expect(near).toBeLessThan(1e-9 * far);
  }
});
