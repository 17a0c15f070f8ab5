// A front is a dense lower triangle, cut into a panel (the pivots' columns, which become part of the
// factor) and an update matrix (the rest). Both are stored in strips of four rows, column by column,
// which is the packed form that the product kernel reads: nothing is ever repacked.
//
// A side is the memory for all panels and update matrices. Cholesky has one; LU has one for L and
// one for the transpose of U.

/** The bytes in one column of a strip. */
export const COLUMN: usize = 32;
/** The bytes in four columns of a strip. */
export const TILE: usize = 128;

/** One record of the table that src/solver/front-records.ts writes. */
@unmanaged
export class Front {
  /** The first of its consecutive pivots. */
  first: usize;
  pivots: usize;
  /** The number of columns assembled in the panel: the pivots, and any that LDLᵀ delays. */
  candidates: usize;
  /** The number of rows, pivots included. */
  size: usize;
  /** Points to each row's index in the whole matrix. */
  rows: usize;
  /** Points to each row's index in the parent front. */
  places: usize;
  /** Offsets within a side. The update matrix starts at the strip of its first row. */
  panel: usize;
  update: usize;
  /** The first child and the next sibling, or 0. Only children in the same piece are listed. */
  child: usize;
  sibling: usize;
  /** 0 for a root, and where the parent lies in another memory. */
  parent: usize;
}

export function stripCount(rows: usize): usize {
  return (rows + 3) >> 2;
}

export function updateStrips(front: Front): usize {
  return front.pivots === front.size ? 0 : stripCount(front.size) - (front.pivots >> 2);
}

/** Where a strip starts in a triangle. */
export function triangleOffset(strip: usize): usize {
  return (strip * (strip + 1)) << 6;
}

/** Where a strip starts in the first `columns` columns of a triangle. */
export function stripOffset(strip: usize, columns: usize): usize {
  const above = min(strip, columns >> 2);
  return triangleOffset(above) + (strip - above) * columns * COLUMN;
}

/** Where a row starts in the first `columns` columns of a triangle. */
export function rowOffset(row: usize, columns: usize): usize {
  return stripOffset(row >> 2, columns) + ((row & 3) << 3);
}

export function indexAt(list: usize, i: usize): usize {
  return load<u32>(list + (i << 2));
}
