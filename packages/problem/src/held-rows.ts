// FreeFEM's `on` holds an unknown by a penalty or by a row of the identity, in each matrix that has it.
import { format, variablesOf } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import type { MatrixTerm, VectorTerm } from './affine-system.ts';

/** FreeFEM's default, less a margin. */
const PENALTY = 1e29;

/** Warns where `on` in some of these terms would not hold the values that it names. */
export function heldRowWarnings(
  operator: readonly MatrixTerm[],
  load: readonly VectorTerm[],
  mass: readonly MatrixTerm[],
): string[] {
  const warnings = mass
    .filter(({ matrix }) => heldRows(matrix).length > 0)
    .map(
      ({ label }) =>
        `${label} has rows that "on" holds, which then count as mass; leave "on" out of its varf`,
    );
  for (const { label, coefficient, matrix } of operator) {
    if (variablesOf(coefficient).length === 0) continue;
    const isAlike = load.map((term) => format(term.coefficient) === format(coefficient));
    const row = heldRows(matrix).find(
      (i) =>
        load.some(({ vector }) => vector[i] !== 0) &&
        !load.some(({ vector }, q) => isAlike[q] && vector[i] !== 0),
    );
    if (row === undefined) continue;
    warnings.push(
      `${label} has rows that "on" holds, such as row ${row + 1}, so its coefficient divides the ` +
        'values that are prescribed there; keep "on" in one matrix, whose coefficient is 1',
    );
  }
  return warnings;
}

function heldRows({ rows, rowStart, column, values }: SparseMatrix): number[] {
  const held: number[] = [];
  for (let i = 0; i < rows; i++) {
    const isAlone = rowStart[i + 1] - rowStart[i] === 1;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (column[k] === i && (values[k] >= PENALTY || (isAlone && values[k] === 1))) held.push(i);
    }
  }
  return held;
}
