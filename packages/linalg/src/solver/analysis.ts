import { fillReducingOrder } from '../ordering/fill-reducing-order.ts';
import type { SparseMatrix } from '../sparse/matrix.ts';
import { type FrontLayout, layOutFronts } from './front-layout.ts';
import { type FrontTree, buildFrontTree } from './front-tree.ts';

/** All that a factorization needs to know of a pattern, whatever its values. */
export interface Analysis {
  /** The number of unknowns. */
  readonly size: number;
  /** The entries of the Cholesky factor, without the zeros stored to make its blocks dense. */
  readonly factorEntries: number;
  /** The operations of a Cholesky factorization on those entries. LU takes twice as many. */
  readonly flops: number;
  readonly pattern: SparseMatrix;
  readonly tree: FrontTree;
  readonly layout: FrontLayout;
}

/** Orders a square, structurally symmetric pattern with a full diagonal, and plans its factors. */
export function analyze(pattern: SparseMatrix): Analysis {
  const mirror = mirrorEntries(pattern);
  const elimination = fillReducingOrder(pattern);
  const tree = buildFrontTree(elimination);
  return {
    size: pattern.rows,
    factorEntries: elimination.factorEntries,
    flops: elimination.flops,
    pattern,
    tree,
    layout: layOutFronts(pattern, mirror, tree),
  };
}

export function checkValueCount(pattern: SparseMatrix, values: Float64Array): void {
  if (values.length !== pattern.column.length) {
    throw new RangeError(`${values.length} values for ${pattern.column.length} entries`);
  }
}

/** For each entry (i, j), where (j, i) is stored. Throws if the pattern is not of the right kind. */
export function mirrorEntries({ rows, columns, rowStart, column }: SparseMatrix): Int32Array {
  if (rows !== columns) throw new RangeError(`the matrix is ${rows} by ${columns}, not square`);
  const mirror = new Int32Array(rowStart[rows]);
  const next = rowStart.slice(0, rows);
  for (let i = 0; i < rows; i++) {
    let hasDiagonal = false;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = column[k];
      if (next[j] === rowStart[j + 1] || column[next[j]] !== i) {
        throw new RangeError(`the pattern's row ${j} differs from its column ${j}`);
      }
      mirror[k] = next[j]++;
      if (j === i) hasDiagonal = true;
    }
    if (!hasDiagonal) throw new RangeError(`the pattern's row ${i} has no diagonal entry`);
  }
  return mirror;
}
