import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { meshMatrix, tetrahedronMesh, triangleMesh } from '../../../bench/meshes.ts';
import { seededRandom } from '../src/random.ts';
import { Cholesky, Lu, analyze } from '../src/solver/index.ts';
import { fromTriplets, transpose } from '../src/sparse/matrix.ts';
import {
  coercive,
  mapEntries,
  patterns,
  randomVector,
  relativeError,
  relativeResidual,
  toDense,
} from './solver-cases.ts';

/** Divides a matrix of some dozen unknowns as the usual sizes divide one of millions. */
const FINE = { pivots: 8, subtree: 150, slice: 100, segmentBytes: 5000 };

function factorized(Kind, matrix, grain) {
  const factor = new Kind(analyze(matrix, grain));
  expect(factor.factor(matrix.values)).toBe(true);
  return factor;
}

function solved(factor, b, count = 1, method = 'solve') {
  const x = b.slice();
  factor[method](x, count);
  return x;
}

function denseSolution(matrix, b) {
  const sides = Matrix.from1DArray(b.length / matrix.rows, matrix.rows, b).transpose();
  return solve(toDense(matrix), sides).transpose().to1DArray();
}

/** Checks a property for seeded sizes and numbers of right-hand sides. */
function forRandomSystems(makePattern, check) {
  const between = (min, max) => fc.noBias(fc.integer({ min, max }));
  const property = fc.property(between(1, 70), between(1, 21), fc.nat(), (size, count, seed) => {
    const pattern = makePattern(size, seededRandom(seed));
    const b = randomVector(count * pattern.rows, seed);
    for (const grain of [undefined, FINE]) check({ pattern, count, seed, b, grain });
  });
  const examples = [1, 2, 3, 4, 5, 37].map((size) => [size, 1, size]);
  fc.assert(property, { seed: 7, numRuns: 30, examples });
}

describe.each(Object.entries(patterns))('on a %s pattern', (_, makePattern) => {
  it('Cholesky agrees with a dense solve, also in two halves', () => {
    forRandomSystems(makePattern, ({ pattern, count, seed, b, grain }) => {
      const matrix = coercive(pattern, seed);
      const cholesky = factorized(Cholesky, matrix, grain);
      const expected = denseSolution(matrix, b);
      const x = solved(cholesky, b, count);
      expect(relativeError(x, expected)).toBeLessThan(1e-13);
      const half = solved(cholesky, b, count, 'solveLower');
      const dualNorms = b.reduce((sum, value, i) => sum + value * expected[i], 0);
      expect(Math.hypot(...half) ** 2 / dualNorms).toBeCloseTo(1, 12);
      expect(solved(cholesky, half, count, 'solveUpper')).toEqual(x);
    });
  });

  it.each([0.5, 100])('LU agrees with a dense solve at convection %d', (convection) => {
    forRandomSystems(makePattern, ({ pattern, count, seed, b, grain }) => {
      const matrix = coercive(pattern, seed, convection);
      const lu = factorized(Lu, matrix, grain);
      expect(relativeError(solved(lu, b, count), denseSolution(matrix, b))).toBeLessThan(1e-11);
      const adjoint = solved(lu, b, count, 'solveTransposed');
      expect(relativeError(adjoint, denseSolution(transpose(matrix), b))).toBeLessThan(1e-11);
    });
  });
});

describe.each([
  ['Cholesky', Cholesky, 0],
  ['LU', Lu, 30],
])('%s', (_, Kind, convection) => {
  const small = coercive(meshMatrix(triangleMesh(150)), 1, convection);
  const load = randomVector(small.rows, 2);

  it.each([
    ['a 2D mesh', () => meshMatrix(triangleMesh(2001))],
    ['a 3D mesh', () => meshMatrix(tetrahedronMesh(10))],
    ['a dense matrix', () => patterns.dense(403)],
    ['an arrow', () => patterns.arrow(1500)],
  ])('leaves a residual of round-off on %s with large fronts', (_, makePattern) => {
    const matrix = coercive(makePattern(), 3, convection);
    const b = randomVector(matrix.rows, 4);
    expect(relativeResidual(matrix, solved(factorized(Kind, matrix), b), b)).toBeLessThan(1e-11);
  });

  it('takes the many small fronts along a thin mesh in few pieces', () => {
    const cells = Array.from({ length: 3 * 200 }, (_, k) => (k % 3) + 2 * Math.floor(k / 3));
    const matrix = coercive(meshMatrix({ nodes: 401, nodesPerCell: 3, cells }), 2, convection);
    const grain = { ...FINE, subtree: 600, segmentBytes: 15_000 };
    const { pieces, tree } = analyze(matrix, grain);
    expect(pieces.filter(({ kind }) => kind === 'stem').length).toBeGreaterThan(2);
    expect(pieces.length).toBeLessThan(tree.size.length / 3);
    const b = randomVector(matrix.rows, 4);
    const x = solved(factorized(Kind, matrix, grain), b);
    expect(relativeResidual(matrix, x, b)).toBeLessThan(1e-11);
  });

  it('accepts a system with no unknowns', () => {
    const empty = factorized(Kind, patterns.diagonal(0));
    expect(solved(empty, new Float64Array(0), 3)).toHaveLength(0);
  });

  it('gives the same digits whatever the units of the unknowns', () => {
    const unit = randomVector(small.rows, 5).map((u) => 2 ** Math.round(100 * u));
    const scaled = mapEntries(small, (i, j, value) => unit[i] * value * unit[j]);
    const scaledLoad = load.map((value, i) => value * unit[i]);
    const x = solved(factorized(Kind, scaled), scaledLoad).map((value, i) => value * unit[i]);
    expect(x).toEqual(solved(factorized(Kind, small), load));
  });

  it('treats a penalty of 1e30 as a Dirichlet condition', () => {
    const fixed = (i) => i % 5 === 0;
    const penalized = mapEntries(small, (i, j, value) => (i === j && fixed(i) ? 1e30 : value));
    const exact = mapEntries(small, (i, j, value) => (fixed(i) ? Number(i === j) : value));
    const b = load.map((value, i) => (fixed(i) ? 1e30 * value : value));
    const x = solved(factorized(Kind, penalized), b);
    expect(relativeError(x, denseSolution(exact, load))).toBeLessThan(1e-12);
  });

  it.each([NaN, Infinity])('refuses %d anywhere, and works again afterwards', (bad) => {
    const factor = factorized(Kind, small);
    const expected = solved(factor, load);
    for (let row = 0; row < small.rows; row += 7) {
      const column = small.column[small.rowStart[row]];
      const isHit = (i, j) => (i === row && j === column) || (j === row && i === column);
      expect(factor.factor(mapEntries(small, (i, j, a) => (isHit(i, j) ? bad : a)).values)).toBe(
        false,
      );
    }
    expect(() => factor.solve(load)).toThrow('successful factorization');
    expect(factor.factor(small.values)).toBe(true);
    expect(solved(factor, load)).toEqual(expected);
  });

  it('keeps a NaN in one right-hand side from the others and from later solves', () => {
    const factor = factorized(Kind, small);
    const b = Float64Array.of(...load.map(() => NaN), ...load);
    const second = solved(factor, b, 2).slice(small.rows);
    expect(relativeResidual(small, second, load)).toBeLessThan(1e-11);
    expect(relativeResidual(small, solved(factor, load), load)).toBeLessThan(1e-11);
  });

  it('refuses a matrix with a row and column of zeros', () => {
    const singular = mapEntries(small, (i, j, value) => (i === 40 || j === 40 ? 0 : value));
    expect(new Kind(analyze(small)).factor(singular.values)).toBe(false);
  });

  it('refuses arrays of the wrong length', () => {
    const factor = factorized(Kind, small);
    expect(() => factor.factor(load)).toThrow('150 values');
    expect(() => factor.solve(load, 2)).toThrow('do not hold 2 vectors');
  });

  it('works at addresses beyond 2 GiB', () => {
    const analysis = analyze(small);
    const gap = Kind === Lu ? 2 ** 27 : 2 ** 28;
    const updateStart = analysis.updateStart.map((start) => start + gap);
    const pieces = analysis.pieces.map((piece) => ({ ...piece, stack: piece.stack + gap }));
    const factor = new Kind({ ...analysis, updateStart, pieces });
    expect(factor.factor(small.values)).toBe(true);
    const b = randomVector(5 * small.rows, 9);
    expect(solved(factor, b, 5)).toEqual(solved(factorized(Kind, small), b, 5));
  });

  it('takes the memory that the analysis predicts, also in many segments', () => {
    for (const grain of [undefined, FINE]) {
      const analysis = analyze(small, grain);
      const { segments } = new Kind(analysis).store;
      expect(segments.length > 2).toBe(grain === FINE);
      const taken = segments.reduce((sum, { slice }) => sum + slice.buffer.byteLength, 0);
      const excess = taken - analysis.bytes[Kind === Lu ? 'lu' : 'cholesky'];
      expect(excess).toBeGreaterThanOrEqual(0);
      expect(excess).toBeLessThan(segments.length * 70_000);
    }
  });
});

it('Cholesky tells on which side of the least eigenvalue a shift lies', () => {
  const matrix = coercive(meshMatrix(triangleMesh(90)), 6);
  const least = Math.min(...new EigenvalueDecomposition(toDense(matrix)).realEigenvalues);
  const cholesky = new Cholesky(analyze(matrix));
  const shifted = (shift) => mapEntries(matrix, (i, j, a) => (i === j ? a - shift : a)).values;
  expect(cholesky.factor(shifted(least * (1 + 1e-11)))).toBe(false);
  expect(cholesky.factor(shifted(least * (1 - 1e-11)))).toBe(true);
});

it.each([2, 3, 6, 31, 64])('LU pivots past a zero diagonal of size %d', (size) => {
  const random = seededRandom(size);
  const matrix = mapEntries(patterns.dense(size), (i, j) => (i === j ? 0 : random() - 0.5));
  const b = randomVector(size, 8);
  expect(relativeResidual(matrix, solved(factorized(Lu, matrix), b), b)).toBeLessThan(1e-11);
});

it('analyze names what is wrong with a pattern', () => {
  const ones = [1, 1, 1];
  expect(() => analyze(fromTriplets(2, 3, [], [], []))).toThrow('not square');
  expect(() => analyze(fromTriplets(2, 2, [0, 1, 1], [0, 0, 1], ones))).toThrow('differs');
  expect(() => analyze(fromTriplets(2, 2, [0, 0, 1], [0, 1, 0], ones))).toThrow('no diagonal');
});
