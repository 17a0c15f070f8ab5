import { describe, expect, it, vi } from 'vitest';
import { meshMatrix, triangleMesh } from '../../../bench/meshes.ts';
import { Lu, SolveError, analyze, solveChecked } from '../src/solver/index.ts';
import { multiply } from '../src/sparse/matrix.ts';
import { coercive, mapEntries, patterns, randomVector, relativeError } from './solver-cases.ts';

const matrix = coercive(meshMatrix(triangleMesh(300)), 1, 2);
const solution = randomVector(matrix.rows, 2);
const load = multiply(matrix, solution);

/** Solves with the matrix after changing its entries by up to the share `flaw`. */
function solverOf(a, flaw = 0) {
  const lu = new Lu(analyze(a));
  expect(lu.factor(a.values.map((value, k) => value * (1 + flaw * Math.sin(k))))).toBe(true);
  return vi.fn((b) => lu.solve(b));
}

it('solves once when that is enough, and leaves b alone', () => {
  const solve = solverOf(matrix);
  const b = load.slice();
  expect(relativeError(solveChecked(matrix, solve, b), solution)).toBeLessThan(1e-14);
  expect(solve).toHaveBeenCalledTimes(1);
  expect(b).toEqual(load);
});

const ones = solution.map(() => 1);
const units = randomVector(matrix.rows, 3).map((u) => 10 ** (40 * u));
const penalized = mapEntries(matrix, (i, j, a) => (i === j && i % 9 === 0 ? 1e30 : a));

describe.each([
  ['a plain system', matrix, ones, ones],
  ['rows in unlike units', matrix, units, ones],
  ['unknowns in unlike units', matrix, units, units],
  ['penalties', penalized, ones, ones],
])('with %s', (_, unscaled, rowUnit, columnUnit) => {
  const a = mapEntries(unscaled, (i, j, value) => rowUnit[i] * value * columnUnit[j]);
  const b = multiply(unscaled, solution).map((value, i) => value * rowUnit[i]);

  it('refines an inexact solve to round-off', () => {
    const x = solveChecked(a, solverOf(a, 1e-4), b).map((value, j) => value * columnUnit[j]);
    expect(relativeError(x, solution)).toBeLessThan(1e-12);
  });

  it.each([1, 2, 3, 4])('notices when unknown %d alone stays wrong', (wrong) => {
    const exact = solverOf(a);
    const faulty = (x) => {
      exact(x);
      x[wrong] = 0;
    };
    expect(() => solveChecked(a, faulty, b)).toThrow(/backward error .* stays at \d/);
  });
});

it('gives zero for a zero load', () => {
  const x = solveChecked(matrix, solverOf(matrix), new Float64Array(matrix.rows));
  expect(x.every((value) => value === 0)).toBe(true);
});

it('accepts a solution that decays until it underflows', () => {
  const chain = mapEntries(patterns.path(400), (i, j) => (i === j ? 1e12 : -1e10));
  const b = new Float64Array(400).fill(1e10, 0, 1);
  const x = solveChecked(chain, solverOf(chain), b);
  const decay = 1 / (50 + Math.sqrt(2499));
  expect(x[99] / decay ** 100).toBeCloseTo(1, 11);
  expect(x[399]).toBe(0);
});

it('accepts round-off where the exact solution is zero', () => {
  const sparse = solution.map((value, i) => (i < 5 ? value : 0));
  const x = solveChecked(matrix, solverOf(matrix), multiply(matrix, sparse));
  expect(relativeError(x, sparse)).toBeLessThan(1e-14);
});

it.each([NaN, Infinity])('refuses a solution that holds %d', (bad) => {
  expect(() => solveChecked(matrix, (x) => x.fill(bad, 7, 8), load)).toThrow(SolveError);
});
