import { Cholesky, Lu, type SparseMatrix, analyze, seededRandom } from '@ritz/linalg';
import { meshMatrix, tetrahedronMesh, triangleMesh, withEdgeNodes } from './meshes.ts';
import { type SolverRun, runCholmod } from './peers/cholmod.ts';

const REPEATS = 5;
const BLOCK_VECTORS = 8;

const MESHES = {
  '2D': () => triangleMesh(250_000),
  '3D': () => tetrahedronMesh(39),
  'small 2D': () => triangleMesh(20_000),
  'small 2D P2': () => withEdgeNodes(triangleMesh(5000)),
  'small 3D P2': () => withEdgeNodes(tetrahedronMesh(14)),
};

type Figures = Record<string, number | string>;

/** Prints the fill and the times of the sparse solver on unstructured meshes, beside CHOLMOD's. */
export function benchmarkFactorization(): void {
  const table: Record<string, Figures> = {};
  for (const [name, mesh] of Object.entries(MESHES)) {
    for (const [figure, value] of Object.entries(measure(meshMatrix(mesh())))) {
      (table[figure] ??= {})[name] = typeof value === 'number' ? Number(value.toFixed(2)) : value;
    }
  }
  console.log('Sparse direct solver (median CPU times in ms)');
  console.table(table);
  console.log('Targets: time ratio 1.5 in 2D and 2.5 in 3D; fill ratio 1.25');
}

function measure(matrix: SparseMatrix): Figures {
  const load = Float64Array.from({ length: BLOCK_VECTORS * matrix.rows }, seededRandom(1));
  const runs = Array.from({ length: REPEATS }, () => runFromScratch(matrix, load));
  const analysis = analyze(matrix);
  const [cholesky, lu] = [new Cholesky(analysis), new Lu(analysis)];
  const repeated = (work: () => unknown): number => median(runs, () => timed(work).milliseconds);
  const ours = {
    unknowns: analysis.size,
    'factor entries': analysis.factorEntries,
    Gflop: analysis.flops / 1e9,
    ...stages('', runs),
    'Cholesky again': repeated(() => cholesky.factor(matrix.values)),
    'LU again': repeated(() => lu.factor(matrix.values)),
    [`solve, each of ${BLOCK_VECTORS}`]:
      repeated(() => cholesky.solve(load, BLOCK_VECTORS)) / BLOCK_VECTORS,
  };
  const peer = runCholmod(matrix, REPEATS);
  if (!peer) return { ...ours, CHOLMOD: 'absent' };
  const total = (run: SolverRun): number => run.analysis + run.factorization;
  return {
    ...ours,
    ...stages('CHOLMOD ', peer.runs),
    'CHOLMOD BLAS': peer.blas,
    'time ratio, ordering included': median(runs, total) / median(peer.runs, total),
    'fill ratio to METIS': analysis.factorEntries / peer.metisEntries,
  };
}

/** The factorization includes allocating its memory, as CHOLMOD's does. */
function runFromScratch(matrix: SparseMatrix, load: Float64Array): SolverRun {
  const analysis = timed(() => analyze(matrix));
  const factorization = timed(() => {
    const cholesky = new Cholesky(analysis.result);
    cholesky.factor(matrix.values);
    return cholesky;
  });
  return {
    analysis: analysis.milliseconds,
    factorization: factorization.milliseconds,
    solve: timed(() => factorization.result.solve(load)).milliseconds,
  };
}

function stages(prefix: string, runs: readonly SolverRun[]): Figures {
  return {
    [`${prefix}ordering and analysis`]: median(runs, (run) => run.analysis),
    [`${prefix}Cholesky`]: median(runs, (run) => run.factorization),
    [`${prefix}solve`]: median(runs, (run) => run.solve),
  };
}

function timed<Result>(work: () => Result): { result: Result; milliseconds: number } {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return { result, milliseconds: (user + system) / 1000 };
}

function median(runs: readonly SolverRun[], figure: (run: SolverRun) => number): number {
  return Float64Array.from(runs, figure).sort()[runs.length >> 1];
}
