import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SparseMatrix } from '@ritz/linalg';
import { runCProgram } from './c-program.ts';

const DRIVER = {
  source: 'cholmod.c',
  header: 'cholmod.h',
  flags: ['-I/usr/include/suitesparse', '-lcholmod', '-ldl'],
};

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
  return runCProgram(DRIVER, (folder) => {
    const file = join(folder, 'matrix');
    for (const part of [Int32Array.of(matrix.rows), matrix.rowStart, matrix.column, matrix.values])
      writeFileSync(file, part, { flag: 'a' });
    return [file, String(repeats)];
  }) as CholmodFigures | undefined;
}
