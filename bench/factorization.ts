import { Cholesky, Lu, type SparseMatrix, analyze } from '@ritz/linalg';
import { meshMatrix, seededRandom, tetrahedronMesh, triangleMesh } from './meshes.ts';

const REPEATS = 5;
const BLOCK_VECTORS = 16;

/** Prints the fill and the times of the sparse solver on unstructured 2D and 3D meshes. */
export function benchmarkFactorization(): void {
  console.log('Sparse direct solver (median times in ms)');
  console.table({
    '2D': measure(meshMatrix(triangleMesh(250_000))),
    '3D': measure(meshMatrix(tetrahedronMesh(39))),
  });
}

function measure(matrix: SparseMatrix): Record<string, number> {
  const analysis = analyze(matrix);
  const cholesky = new Cholesky(analysis);
  const lu = new Lu(analysis);
  const loads = Float64Array.from({ length: BLOCK_VECTORS * matrix.rows }, seededRandom(1));
  const figures = {
    unknowns: analysis.size,
    'factor entries': analysis.factorEntries,
    Gflop: analysis.flops / 1e9,
    'ordering and analysis': medianMilliseconds(() => analyze(matrix)),
    Cholesky: medianMilliseconds(() => cholesky.factor(matrix.values)),
    LU: medianMilliseconds(() => lu.factor(matrix.values)),
    solve: medianMilliseconds(() => cholesky.solve(loads)),
    [`solve, each of ${BLOCK_VECTORS}`]:
      medianMilliseconds(() => cholesky.solve(loads, BLOCK_VECTORS)) / BLOCK_VECTORS,
  };
  return Object.fromEntries(
    Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(1))]),
  );
}

function medianMilliseconds(work: () => unknown): number {
  const times = Float64Array.from({ length: REPEATS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return times.sort()[REPEATS >> 1];
}
