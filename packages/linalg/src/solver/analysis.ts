import { compose } from '../ordering/permutation.ts';
import type { SparseMatrix } from '../sparse/matrix.ts';
import { GRAIN } from './grain.ts';
import { cutIntoPieces } from './pieces.ts';
import type { Plan } from './plan.ts';
import { planSegments } from './segment-plan.ts';
import { type EntryPlaces, factorSymbolically } from './symbolic.ts';

/** All that a factorization needs to know of a pattern, whatever its values. */
export interface Analysis extends Plan {
  readonly entries: EntryPlaces;
  /** The memory that a `Cholesky` and an `Lu` take, with all their workspace. */
  readonly bytes: { readonly cholesky: number; readonly lu: number };
}

/** Orders a square, structurally symmetric pattern with a full diagonal, and plans its factors. */
export function analyze(pattern: SparseMatrix, grain = GRAIN): Analysis {
  const symbolic = factorSymbolically(pattern, grain.pivots);
  const pieces = cutIntoPieces(symbolic.tree, symbolic.layout, grain);
  const plan = { size: pattern.rows, pattern, grain, ...symbolic, ...pieces };
  const bytes = (sides: 1 | 2): number =>
    planSegments(plan, sides).reduce((sum, segment) => sum + segment.bytes, 0);
  return { ...plan, bytes: { cholesky: bytes(1), lu: bytes(2) } };
}

/** For each unknown, the entries that its row of the factor stores. */
export function factorRowLengths({ size, tree, layout }: Plan): Int32Array {
  const lengths = new Int32Array(size);
  tree.size.forEach((rows, f) => {
    for (let k = 0; k < rows; k++)
      lengths[layout.rows[layout.rowStart[f] + k]] += Math.min(k + 1, tree.pivots[f]);
  });
  return compose(lengths, tree.position);
}

export function checkValueCount(pattern: SparseMatrix, values: Float64Array): void {
  if (values.length !== pattern.column.length) {
    throw new RangeError(`${values.length} values for ${pattern.column.length} entries`);
  }
}
