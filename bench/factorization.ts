import { Cholesky, Lu, type SparseMatrix, analyze, seededRandom } from '@ritz/linalg';
import { median, printRows, timed, type Figures } from './figures.ts';
import { printShareOfPeak } from './kernel-peak.ts';
import { meshMatrix, tetrahedronMesh, triangleMesh, withEdgeNodes } from './meshes.ts';
import { type SolverRun, runCholmod } from './peers/cholmod.ts';

/** The two solvers take turns, so that a slow spell of the machine falls on both. */
const ROUNDS = 3;
const REPEATS = 3;
const BLOCK_VECTORS = 8;

const MESHES = {
  '2D': () => triangleMesh(250_000),
  '3D': () => tetrahedronMesh(39),
  'small 2D': () => triangleMesh(20_000),
  'small 2D P2': () => withEdgeNodes(triangleMesh(5000)),
  'small 3D P2': () => withEdgeNodes(tetrahedronMesh(14)),
};

/** Prints the fill and the times of the sparse solver on unstructured meshes, beside CHOLMOD's. */
export function benchmarkFactorization(): void {
  const cases = Object.fromEntries(
    Object.entries(MESHES).map(([name, mesh]) => [name, measure(meshMatrix(mesh()))]),
  );
  printRows(
    "The sparse solver, in ms (needed: 1.3 times CHOLMOD's time in 2D and 3D, 1.25 times METIS's fill)",
    cases,
  );
  const { Gflop, 'Cholesky again': milliseconds } = cases['3D'];
  printShareOfPeak({
    'A whole Cholesky factorization in 3D': (1000 * Number(Gflop)) / Number(milliseconds),
  });
}

function measure(matrix: SparseMatrix): Figures {
  const load = Float64Array.from({ length: BLOCK_VECTORS * matrix.rows }, seededRandom(1));
  const rounds = Array.from({ length: ROUNDS }, () => ({
    own: Array.from({ length: REPEATS }, () => runFromScratch(matrix, load)),
    peer: runCholmod(matrix, REPEATS),
  }));
  const runs = rounds.flatMap(({ own }) => own);
  const analysis = analyze(matrix);
  const [cholesky, lu] = [new Cholesky(analysis), new Lu(analysis)];
  const repeated = (work: () => unknown): number => typical(runs, () => 1000 * timed(work).seconds);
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
  const [{ peer }] = rounds;
  const peerRuns = rounds.flatMap((round) => round.peer?.runs ?? []);
  if (!peer) return { ...ours, CHOLMOD: 'absent' };
  const total = (run: SolverRun): number => run.analysis + run.factorization;
  return {
    ...ours,
    ...stages('CHOLMOD ', peerRuns),
    'CHOLMOD BLAS': peer.blas,
    'time ratio, ordering included': typical(runs, total) / typical(peerRuns, total),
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
    analysis: 1000 * analysis.seconds,
    factorization: 1000 * factorization.seconds,
    solve: 1000 * timed(() => factorization.result.solve(load)).seconds,
  };
}

function stages(prefix: string, runs: readonly SolverRun[]): Figures {
  return {
    [`${prefix}ordering and analysis`]: typical(runs, (run) => run.analysis),
    [`${prefix}Cholesky`]: typical(runs, (run) => run.factorization),
    [`${prefix}solve`]: typical(runs, (run) => run.solve),
  };
}

function typical(runs: readonly SolverRun[], figure: (run: SolverRun) => number): number {
  return median(runs.map(figure));
}
