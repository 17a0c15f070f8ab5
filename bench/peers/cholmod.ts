import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SparseMatrix } from '@ritz/linalg';
import { ONE_THREAD } from './environment.ts';

const SOURCE = fileURLToPath(new URL('cholmod.c', import.meta.url));
const INCLUDE = '-I/usr/include/suitesparse';

/** The CPU milliseconds of one pass from a matrix to a solution. */
export interface SolverRun {
  readonly analysis: number;
  readonly factorization: number;
  readonly solve: number;
}

export interface CholmodFigures {
  /** With its default choice of ordering. */
  readonly runs: readonly SolverRun[];
  /** The entries of the factor under METIS's ordering. */
  readonly metisEntries: number;
  /** The library, and the processor whose kernels it chose. */
  readonly blas: string;
}

/** Runs CHOLMOD on one thread. Undefined if it, or a C compiler, is not installed. */
export function runCholmod(matrix: SparseMatrix, repeats: number): CholmodFigures | undefined {
  const probe = spawnSync('cc', [INCLUDE, '-fsyntax-only', '-xc', '-'], {
    input: '#include <cholmod.h>\n',
  });
  if (probe.status !== 0) return undefined;
  const folder = mkdtempSync(join(tmpdir(), 'ritz-cholmod-'));
  try {
    const [driver, file] = [join(folder, 'cholmod'), join(folder, 'matrix')];
    execFileSync('cc', ['-O2', INCLUDE, SOURCE, '-o', driver, '-lcholmod', '-ldl']);
    for (const part of [
      Int32Array.of(matrix.rows),
      matrix.rowStart,
      matrix.column,
      matrix.values,
    ]) {
      writeFileSync(file, part, { flag: 'a' });
    }
    const output = execFileSync(driver, [file, String(repeats)], {
      env: ONE_THREAD,
      encoding: 'utf8',
    });
    return JSON.parse(output) as CholmodFigures;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
