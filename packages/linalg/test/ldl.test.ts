import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { meshMatrix, triangleMesh } from '../../../bench/meshes.ts';
import { seededRandom } from '../src/random.ts';
import { Ldl, analyze, analyzeIndefinite, solveChecked } from '../src/solver/index.ts';
import { carryScaling } from '../src/solver/scaling.ts';
import { multiply } from '../src/sparse/matrix.ts';
import { optimality, randomSymmetric, stokes, velocitiesBetween } from './saddle-cases.ts';
import {
  coercive,
  mapEntries,
  patternWhere,
  patterns,
  randomVector,
  relativeError,
  relativeResidual,
  toDense,
} from './solver-cases.ts';

/** Divides a small matrix into many fronts, slices and segments. */
const FINE = { pivots: 8, subtree: 150, slice: 100, segmentBytes: 8000 };

function factorized(matrix, typical = matrix, grain = undefined) {
  const ldl = new Ldl(analyzeIndefinite(typical, grain));
  expect(ldl.factor(matrix.values)).toBe(true);
  return ldl;
}

function solved(ldl, b, count = 1) {
  const x = b.slice();
  ldl.solve(x, count);
  return x;
}

/** Checks that refinement finds a known solution within three solves. */
function expectRecovery(ldl, matrix, unit = randomVector(matrix.rows, 0).fill(1)) {
  const expected = randomVector(matrix.rows, 3);
  const load = multiply(
    matrix,
    expected.map((value, i) => value * unit[i]),
  );
  let solves = 0;
  const x = solveChecked(matrix, (b) => (solves++, ldl.solve(b)), load);
  const found = x.map((value, i) => value / unit[i]);
  expect(relativeError(found, expected)).toBeLessThan(1e-9);
  expect(solves).toBeLessThanOrEqual(3);
}

it.each(Object.keys(patterns))(
  'agrees with dense solves and eigenvalues on %s patterns',
  (name) => {
    for (let seed = 1; seed <= 24; seed++) {
      const pattern = patterns[name](seed < 8 ? seed : 3 * seed - 14, seededRandom(seed));
      const matrix = randomSymmetric(pattern, seed, [0, 0.3, 1][seed % 3]);
      // Half the plans know nothing of the values, which leaves it all to delayed pivots.
      const typical = seed % 2 ? matrix : coercive(pattern, seed);
      const factors = [undefined, FINE].map((grain) => new Ldl(analyzeIndefinite(typical, grain)));
      const eigenvalues = new EigenvalueDecomposition(toDense(matrix)).realEigenvalues;
      const least = Math.min(...eigenvalues.map(Math.abs));
      for (const ldl of factors) expect(ldl.factor(matrix.values)).toBe(least > 1e-13);
      if (least <= 1e-13) continue;
      const negative = eigenvalues.filter((value) => value < 0).length;
      const count = 1 + (seed % 19);
      const b = randomVector(count * matrix.rows, seed);
      const sides = Matrix.from1DArray(count, matrix.rows, b).transpose();
      const expected = solve(toDense(matrix), sides).transpose().to1DArray();
      for (const ldl of factors) {
        expect(ldl.inertia()).toEqual({ positive: matrix.rows - negative, negative });
        expect(relativeError(solved(ldl, b, count), expected)).toBeLessThan(1e-13 / least);
      }
    }
  },
);

it.each([
  ['a mesh', meshMatrix(triangleMesh(110)), FINE, 'top'],
  [
    'a band',
    patternWhere(110, (i, j) => i - j < 3),
    { ...FINE, pivots: 4, segmentBytes: 1 },
    'stem',
  ],
])('delays pivots of %s from one segment to the next', (_, pattern, grain, kind) => {
  const analysis = analyzeIndefinite(coercive(pattern, 1), grain);
  expect(analysis.pieces.filter((piece) => piece.kind === kind).length).toBeGreaterThan(1);
  const ldl = new Ldl(analysis);
  const b = randomVector(pattern.rows, 2);
  for (const seed of [1, 2]) {
    // Entries of many sizes leave few pivots that pass.
    const matrix = mapEntries(randomSymmetric(pattern, seed, 1), (_i, _j, a) => a ** 5);
    expect(ldl.factor(matrix.values)).toBe(true);
    const crossing = ldl.store.segments.filter(({ plan, rows }) =>
      plan.pieces.some(
        ({ last }) => rows.delayedBy(last) > 0 && analysis.tree.parent[last] >= plan.endFront,
      ),
    );
    expect(crossing.length).toBeGreaterThan(0);
    const eigenvalues = new EigenvalueDecomposition(toDense(matrix)).realEigenvalues;
    expect(ldl.inertia().negative).toBe(eigenvalues.filter((value) => value < 0).length);
    const expected = solve(toDense(matrix), Matrix.columnVector([...b])).to1DArray();
    const least = Math.min(...eigenvalues.map(Math.abs));
    expect(relativeError(solved(ldl, b), expected)).toBeLessThan(1e-13 / least);
  }
});

it('reserves the memory that the analysis predicts, and up to as much again for delays', () => {
  const analysis = analyzeIndefinite(coercive(meshMatrix(triangleMesh(3000)), 1));
  const reserved = new Ldl(analysis).store.segments[0].slice.buffer.byteLength;
  expect(analysis.bytes).toBeGreaterThan(8 * analysis.factorEntries);
  expect(reserved / analysis.bytes).toBeGreaterThan(1);
  expect(reserved / analysis.bytes).toBeLessThan(2);
});

describe.each([
  ['Taylor-Hood in 2D', { cells: 9, grading: 4 }],
  ['Taylor-Hood in 3D', { cells: 3, grading: 3, dimension: 3 }],
  ['stabilised P1-P1', { cells: 12, grading: 3, stabilised: true }],
])('%s on a graded mesh', (_, options) => {
  it.each([false, true])('serves all viscosities from one analysis (closed: %s)', (closed) => {
    const { matrix, names } = stokes({ ...options, closed, pinned: closed });
    const isPressure = names.map((name) => name.startsWith('p'));
    const analysis = analyzeIndefinite(matrix);
    const ldl = new Ldl(analysis);
    for (const viscosity of [1e-4, 1, 1e4]) {
      const power = (i, j) => 1 - isPressure[i] - isPressure[j];
      const viscous = mapEntries(matrix, (i, j, a) => a * viscosity ** power(i, j));
      expect(ldl.factor(viscous.values)).toBe(true);
      expect(ldl.inertia().negative).toBe(isPressure.filter(Boolean).length);
      const start = carryScaling(viscous, analysis);
      const sums = multiply({ ...viscous, values: viscous.values.map(Math.abs) }, start);
      expect(sums.every((sum, i) => Math.abs(Math.log2(sum * start[i])) < 1)).toBe(true);
      const unit = analysis.scale.map((s, i) => (isPressure[i] ? s * viscosity : s));
      expectRecovery(ldl, viscous, unit);
    }
  });

  it('is singular in a closed domain with no pressure pinned', () => {
    const { matrix } = stokes({ ...options, closed: true });
    const ldl = new Ldl(analyzeIndefinite(matrix));
    expect(ldl.factor(matrix.values)).toBe(false);
    expect(() => ldl.solve(new Float64Array(matrix.rows))).toThrow('successful factorization');
    expect(() => ldl.inertia()).toThrow('successful factorization');
  });
});

it.each([1e-4, 1e4])('holds a fluid of viscosity %d at rest under a pressure', (viscosity) => {
  const { matrix, names } = stokes({ cells: 8, grading: 3, viscosity });
  const rest = Float64Array.from(names, (name) => Number(name.startsWith('p')));
  const ldl = factorized(matrix);
  const x = solveChecked(matrix, (b) => ldl.solve(b), multiply(matrix, rest));
  expect(relativeError(x, rest)).toBeLessThan(1e-9);
});

const laplacian = meshMatrix(triangleMesh(400));

it.each([
  ['Stokes', () => stokes({ cells: 9 })],
  ['graded Stokes', () => stokes({ cells: 9, grading: 3, viscosity: 1e-4 })],
  [
    'scalar',
    () => ({ matrix: laplacian, names: Array.from(Array(400), (_, i) => `u ${i / 20},`) }),
  ],
])('solves the optimality system of %s control', (_, makeState) => {
  const state = makeState();
  const { matrix } = optimality(state, {
    observed: velocitiesBetween(9, 12),
    controlled: velocitiesBetween(2, 4),
    penalty: 1e-3,
  });
  const analysis = analyzeIndefinite(matrix);
  const ldl = factorized(matrix);
  expectRecovery(ldl, matrix, analysis.scale);
  expect(ldl.inertia().negative).toBe(state.matrix.rows);
  // Twice the unknowns at each node make four times the entries.
  expect(analysis.factorEntries).toBeLessThan(5 * analyze(state.matrix).factorEntries);
});

it.each([undefined, FINE])('outgrows its plan when nearly every pivot is delayed', (grain) => {
  const pattern = patternWhere(300, (i, j) => i >= 150 && j < 150 && (i * 7 + j * 3) % 31 < 2);
  const matrix = randomSymmetric(pattern, 1, 1);
  const b = randomVector(300, 2);
  const ldl = factorized(matrix, coercive(pattern, 1), grain);
  expect(relativeResidual(matrix, solved(ldl, b), b)).toBeLessThan(1e-9);
  expect(ldl.store.room).not.toEqual(new Ldl(ldl.analysis).store.room);
});

it('pivots in fronts of many blocks', () => {
  const matrix = randomSymmetric(patterns.dense(203), 1, 0.9);
  expectRecovery(factorized(matrix), matrix);
});

it('is unmoved by the units of the unknowns', () => {
  const { matrix } = stokes({ cells: 6 });
  const unit = randomVector(matrix.rows, 5).map((u) => 10 ** (12 * u));
  const scaled = mapEntries(matrix, (i, j, a) => a / (unit[i] * unit[j]));
  expectRecovery(factorized(scaled), scaled, unit);
});

it.each([NaN, Infinity, 0])('refuses a row of %d, and works again afterwards', (bad) => {
  const { matrix } = stokes({ cells: 4 });
  const broken = mapEntries(matrix, (i, j, a) => (i === 40 || j === 40 ? bad : a));
  const ldl = factorized(matrix, broken);
  expect(ldl.factor(broken.values)).toBe(false);
  expect(ldl.factor(matrix.values)).toBe(true);
  expectRecovery(ldl, matrix);
  expect(() => ldl.factor(new Float64Array(3))).toThrow('3 values');
});

it('accepts a system with no unknowns', () => {
  expect(factorized(patterns.diagonal(0)).inertia()).toEqual({ positive: 0, negative: 0 });
});
