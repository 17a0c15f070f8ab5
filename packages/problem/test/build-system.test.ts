import { evaluate } from '@ritz/expression';
import { expect, test } from 'vitest';
import { build, coordinate, identity, load, operator, refusal, toDense } from './problems.ts';

const files = { 'a.mtx': identity(2), 'x.mtx': coordinate('2 2 1', '1 2 3'), 'f.mtx': '1 2' };

test('a document becomes its affine system', () => {
  const system = build(files, {
    parameters: [
      { name: 'k', min: 0.1, max: 10, scale: 'log' },
      { name: 'angle', min: 'pi/4', max: 'pi/4' },
    ],
    system: { operator, load, innerProduct: 'x.mtx' },
    outputs: {
      z: { linear: [{ coefficient: 'angle - k', vector: 'a.mtx', column: 2 }] },
      a: { quadratic: operator, linear: load, constant: '3 * k^2' },
    },
    training: { seed: 0 },
  });
  expect(system).toMatchObject({ name: 'small', unknowns: 2 });
  expect(system.parameters).toEqual([
    { name: 'k', min: 0.1, max: 10, scale: 'log' },
    { name: 'angle', min: Math.PI / 4, max: Math.PI / 4, scale: 'linear' },
  ]);
  expect(system.training).toEqual({
    tolerance: 1e-6,
    maxSize: 100,
    maxCells: 32,
    cutAbove: 0.01,
    samples: 1000,
    seed: 0,
    norm: 'inner-product',
    greedy: 'two-samplings',
    targets: 'fixed',
    adjointFields: false,
    supremizers: 'snapshot',
    exactAt: [],
  });
  expect(toDense(system.innerProduct).join(';')).toBe('0,3;0,0');
  const [z, a] = system.outputs;
  expect([z.name, a.name]).toEqual(['z', 'a']);
  expect(z.linear[0]).toMatchObject({
    label: 'outputs.z.linear[0] (a.mtx)',
    vector: Float64Array.of(0, 1),
  });
  const formulas = [z.linear[0].coefficient, z.constant, a.constant];
  expect(formulas.map((formula) => evaluate(formula, [2, 7]))).toEqual([5, 0, 12]);
  expect(a.quadratic[0].matrix).toBe(system.operator[0].matrix);
  expect(a.linear[0].vector).toBe(system.load[0].vector);
});

test('matrices of different sizes are refused', () => {
  const system = { operator, load, innerProduct: 'x.mtx' };
  expect(refusal(() => build({ ...files, 'x.mtx': identity(3) }, { system }))).toContain(
    'system.innerProduct: x.mtx is 3 × 3, but the size of the system is 2, as in a.mtx',
  );
});

test('a missing file is named', () => {
  expect(refusal(() => build({ 'a.mtx': identity(2) }))).toContain('"f.mtx" was not supplied');
});

test.each([
  ['log(k - 1)', 'k = 1;'],
  ['1 / (k - 1.3)', 'k = 1.3;'],
  ['tan(k)', 'k = 1.570796'],
])('the coefficient %s is refused at the point where it is undefined', (coefficient, point) => {
  const system = { operator: [...operator, { coefficient, matrix: 'a.mtx' }], load };
  expect(refusal(() => build(files, { system }))).toContain(
    `system.operator[1].coefficient: "${coefficient}" is undefined at ${point}`,
  );
});

test("an output's constant must be defined too", () => {
  expect(refusal(() => build(files, { outputs: { s: { constant: 'sqrt(1.5 - k)' } } }))).toContain(
    'outputs.s.constant: "sqrt(1.5 - k)" is undefined at k = 2',
  );
});
