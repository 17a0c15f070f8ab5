// Sensitivities and adjoints by differences of full solves, and a plate to try them on.
import { evaluate } from '@ritz/expression';
import { multiply } from '@ritz/linalg';
import { expect } from 'vitest';
import { FullProblem } from '../src/index.ts';
import { prepare } from '../src/prepare/prepare.ts';
import { build } from './physics/documents.ts';

export const named = (system, point) =>
  Object.fromEntries(system.parameters.map(({ name }, k) => [name, point[k]]));
export const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
export const distance = (a, b) => largest(Array.from(a, (x, i) => x - b[i]));

/** The central difference of order 4 of a list of numbers, along parameter k. */
export function slope(valuesAt, point, k, h = 1e-3) {
  const [a, b, c, d] = [-2, -1, 1, 2].map((steps) => valuesAt(point.with(k, point[k] + steps * h)));
  return Array.from(a, (_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * h));
}

/** ∂s/∂f_i for each i, which is what an adjoint means. The outputs are at most quadratic in the load. */
export function loadSlopes(system, point, isFree) {
  const [{ coefficient }] = system.operator;
  const step = 1 / evaluate(coefficient, point);
  const outputs = (i, sign) => {
    const vector = new Float64Array(system.unknowns).with(i, sign * step);
    const load = [...system.load, { label: '', coefficient, vector }];
    return new FullProblem({ ...system, load }).solve(point).outputs;
  };
  const rows = Array.from({ length: system.unknowns }, (_, i) =>
    isFree(i) ? [outputs(i, 1), outputs(i, -1)] : undefined,
  );
  return (name) => rows.map((row) => (row ? (row[0][name] - row[1][name]) / 2 : 0));
}

/** Checks a field at each size of the basis: its error is within its bounds, and at last small. */
export function expectEnclosed({ system, answers, field }, point, name, truth) {
  const { kept, innerProduct } = prepare(system);
  const ask = (size) =>
    answers.field({ parameters: named(system, point), fields: [name], size }, field);
  const slack = 1e-8 * largest(truth);
  for (let size = 1; size <= Math.min(ask().size, 5); size++) {
    const { values, normBound, bounds } = ask(size).fields[name];
    const error = Float64Array.from(kept, (i) => truth[i] - values[i]);
    const square = multiply(innerProduct, error).reduce((sum, x, i) => sum + x * error[i], 0);
    expect(Math.sqrt(square), `${name}, size ${size}`).toBeLessThanOrEqual(normBound + slack);
    if (bounds)
      expect(values.every((x, i) => Math.abs(x - truth[i]) <= bounds[i] + slack)).toBe(true);
  }
  const { guarantee, fields } = ask();
  expect(guarantee).toBe('rigorous');
  expect(distance(fields[name].values, truth)).toBeLessThan(1e-4 * largest(truth));
  expect(fields[name].normBound).toBeLessThan(0.01 * fields[name].norm);
}

export const plate = (keys, physics = '') =>
  build(`{ box: { a: [1, 2], b: [0.5, 3] }, mesh: { size: 0.6, grading: 1 },
    geometry: { regions: { body: { outline: { rectangle: [[0, 0], [a, 1]], boundary: { left: wall, right: end } } } } },
    physics: { ${physics} }, ${keys} }`);
export const POINT = [1.3, 2.1];
export const HEAT = 'type: diffusion, element: P1, source: 1 + y, reaction: b';
