import { describe, expect, it } from 'vitest';
import { meshMatrix, tetrahedronMesh, triangleMesh } from '../../../bench/meshes.ts';
import { Arena } from '../src/arena.ts';
import {
  analyze,
  analyzeIndefinite,
  Cholesky,
  Ldl,
  Lu,
  PartitionedQr,
  withThreads,
} from '../src/index.ts';
import { GRAIN } from '../src/solver/grain.ts';
import { activeCrew } from '../src/threads/crew.ts';
import { randomSymmetric } from './saddle-cases.ts';
import { coercive, mapEntries, patterns, randomVector, relativeResidual } from './solver-cases.ts';

/** Helpers start when they can, so the work is repeated until they have had a part in it thrice. */
function whileHelped(work) {
  for (let helpedRuns = 0; helpedRuns < 3;) {
    const before = activeCrew.helped;
    work();
    if (activeCrew.helped > before) helpedRuns++;
  }
}

const expectSameBits = (a, b) =>
  expect(Buffer.from(a.buffer).equals(Buffer.from(b.buffer))).toBe(true);

describe.each([
  ['triangles', () => meshMatrix(triangleMesh(8000))],
  ['tetrahedra', () => meshMatrix(tetrahedronMesh(17))],
  ['a dense matrix', () => patterns.dense(301), { ...GRAIN, pivots: 100, subtree: 2 ** 10 }],
  [
    'tetrahedra in many segments',
    () => meshMatrix(tetrahedronMesh(15)),
    { pivots: 128, subtree: 2 ** 14, slice: 2 ** 15, segmentBytes: 2 ** 20 },
  ],
])('on %s', (_, makePattern, grain) => {
  const pattern = makePattern();
  const analysis = analyze(pattern, grain);
  const b = randomVector(17 * pattern.rows, 1);
  const solved = (factor, { values }) => {
    const x = b.slice();
    expect(factor.factor(values)).toBe(true);
    // A block of 16, and a single vector.
    factor.solve(x, 17);
    return x;
  };

  it.each([
    ['Cholesky', 2, Cholesky, 0],
    ['Cholesky', 5, Cholesky, 0],
    ['LU', 3, Lu, 300],
  ])('%s on %i threads gives the bits of one', (_, threads, Kind, convection) => {
    const matrix = coercive(pattern, 1, convection);
    const alone = solved(new Kind(analysis), matrix);
    for (const start of [0, 16 * pattern.rows]) {
      const [x, load] = [alone, b].map((all) => all.subarray(start, start + pattern.rows));
      expect(relativeResidual(matrix, x, load)).toBeLessThan(1e-9);
    }
    withThreads(threads, () => {
      const factor = new Kind(analysis);
      whileHelped(() => expectSameBits(solved(factor, matrix), alone));
    });
  });

  it('finds a negative pivot, whichever thread meets it, and works on afterwards', () => {
    const matrix = coercive(pattern, 1);
    const alone = solved(new Cholesky(analysis), matrix);
    withThreads(2, () => {
      const factor = new Cholesky(analysis);
      whileHelped(() => solved(factor, matrix));
      for (let k = 0; k <= 20; k++) {
        const bad = analysis.tree.order[Math.round(((pattern.rows - 1) * k) / 20)];
        const { values } = mapEntries(matrix, (i, j, a) => (i === bad && j === bad ? -a : a));
        expect(factor.factor(values)).toBe(false);
      }
      expectSameBits(solved(factor, matrix), alone);
    });
  });
});

it('gives an LDLᵀ factorization in many segments the bits of one thread', () => {
  const matrix = randomSymmetric(meshMatrix(tetrahedronMesh(13)), 1, 0.5);
  const grain = { pivots: 64, subtree: 2 ** 12, slice: 2 ** 14, segmentBytes: 2 ** 20 };
  // It claims to be large enough to share.
  const analysis = { ...analyzeIndefinite(matrix, grain), flops: Infinity };
  const b = randomVector(matrix.rows, 1);
  const solved = (ldl) => {
    const x = b.slice();
    expect(ldl.factor(matrix.values)).toBe(true);
    ldl.solve(x);
    return x;
  };
  const alone = solved(new Ldl(analysis));
  expect(relativeResidual(matrix, alone, b)).toBeLessThan(1e-8);
  withThreads(3, () => {
    const ldl = new Ldl(analysis);
    whileHelped(() => expectSameBits(solved(ldl), alone));
  });
});

it('gives a QR factorization the bits of one thread', () => {
  const vectors = Array.from({ length: 47 }, (_, k) => randomVector(9001, k));
  const factorize = () =>
    new PartitionedQr(9001, 47, []).extend(vectors, new Array(vectors.length).fill(0));
  const alone = factorize();
  withThreads(3, () => whileHelped(() => expect(factorize()).toEqual(alone)));
});

it('fails, and does not hang, when a kernel traps on any thread', () => {
  withThreads(2, () => {
    const arena = new Arena(2 ** 24, { crew: activeCrew });
    const sound = Array.from({ length: 8 }, (_, k) => [k * 2 ** 21, 2 ** 21]);
    whileHelped(() => arena.share('clear', sound));
    const outside = [2 ** 30, 8];
    expect(() => arena.share('clear', [sound[0], outside, ...sound.slice(1)])).toThrow(
      /out of bounds|helper thread/,
    );
  });
  expect(activeCrew).toBeUndefined();
});
