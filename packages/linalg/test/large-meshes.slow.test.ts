import { describe, expect, it } from 'vitest';
import { meshMatrix, tetrahedronMesh, triangleMesh, withEdgeNodes } from '../../../bench/meshes.ts';
import { Orderer } from '../src/ordering/orderer.ts';
import { Cholesky, Ldl, Lu, analyze, analyzeIndefinite } from '../src/solver/index.ts';
import { randomSymmetric } from './saddle-cases.ts';
import { coercive, randomVector, relativeResidual } from './solver-cases.ts';

// In theory fill grows as n log n in 2D and n^(4/3) in 3D, from above at these sizes. A band ordering
// has the exponents 3/2 and 5/3.
it.each([
  ['linear triangles', 1.25, [triangleMesh(2000), triangleMesh(32000)]],
  ['quadratic triangles', 1.25, [500, 8000].map((n) => withEdgeNodes(triangleMesh(n)))],
  ['linear tetrahedra', 1.5, [tetrahedronMesh(14), tetrahedronMesh(28)]],
  ['quadratic tetrahedra', 1.5, [7, 14].map((side) => withEdgeNodes(tetrahedronMesh(side)))],
])('fill on %s grows more slowly than n^%d', (_, exponent, meshes) => {
  const [coarse, fine] = meshes.map((mesh) => analyze(meshMatrix(mesh)));
  const growth = Math.log(fine.factorEntries / coarse.factorEntries);
  expect(growth / Math.log(fine.size / coarse.size)).toBeLessThan(exponent);
});

it('prefers dissection on a 3D mesh, also one with identity rows', () => {
  const mesh = tetrahedronMesh(22);
  const pattern = meshMatrix(mesh);
  const { flops } = analyze(pattern);
  expect(flops).toBeLessThan(0.8 * new Orderer(pattern).minimumDegree().flops);
  const loose = Array.from({ length: 4 * 5000 }, (_, k) => mesh.nodes + (k >> 2));
  const padded = { ...mesh, nodes: mesh.nodes + 5000, cells: [...mesh.cells, ...loose] };
  expect(analyze(meshMatrix(padded)).flops).toBe(flops + 5000);
});

describe.each([
  ['2D', () => triangleMesh(9001)],
  ['3D', () => tetrahedronMesh(19)],
])('on a %s mesh with fronts larger than the cache', (_, makeMesh) => {
  it.each([
    ['Cholesky', (pattern) => coercive(pattern, 3), (a) => new Cholesky(analyze(a)), 1e-11],
    ['LU', (pattern) => coercive(pattern, 3, 30), (a) => new Lu(analyze(a)), 1e-11],
    // A random indefinite matrix has eigenvalues near zero, and so a large solution.
    [
      'LDLᵀ',
      (pattern) => randomSymmetric(pattern, 3, 0.5),
      (a) => new Ldl(analyzeIndefinite(a)),
      1e-8,
    ],
  ])('%s leaves a residual of round-off', (_, makeMatrix, makeFactor, tolerance) => {
    const matrix = makeMatrix(meshMatrix(makeMesh()));
    const factor = makeFactor(matrix);
    expect(factor.factor(matrix.values)).toBe(true);
    const b = randomVector(matrix.rows, 4);
    const x = b.slice();
    factor.solve(x);
    expect(relativeResidual(matrix, x, b)).toBeLessThan(tolerance);
  });
});
