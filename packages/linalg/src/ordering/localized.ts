import type { SparsePattern } from '../sparse/matrix.ts';
import { denseRowLength } from './compression.ts';

/** A symmetric pattern under new numbers. */
export interface Localized {
  readonly pattern: SparsePattern;
  /** The old number of each unknown, and of each entry. */
  readonly unknown: Int32Array;
  readonly entry: Int32Array;
  /** For each entry (i, j), the old number of (j, i). */
  readonly mirror: Int32Array;
}

/**
 * Numbers the unknowns breadth first, so that neighbours are close in memory. An analysis passes
 * over the pattern many times, and on a mesh that is numbered at random each pass would wait for
 * every row. Nearly dense rows are neighbours of everything, so the search does not go through them.
 * Throws unless the pattern is symmetric, with a full diagonal.
 */
export function localize({ rows, columns, rowStart, column }: SparsePattern): Localized {
  if (rows !== columns) throw new RangeError(`the matrix is ${rows} by ${columns}, not square`);
  const denseLength = denseRowLength(rows);
  const unknown = new Int32Array(rows);
  const number = new Int32Array(rows).fill(-1);
  let sparse = rows;
  for (let i = rows - 1; i >= 0; i--)
    if (rowStart[i + 1] - rowStart[i] > denseLength) unknown[(number[i] = --sparse)] = i;

  const start = new Int32Array(rows + 1);
  const local = new Int32Array(rowStart[rows]);
  const entry = new Int32Array(local.length);
  for (let row = 0, found = 0, seed = 0, count = 0; row < rows; row++) {
    if (row === found && row < sparse) {
      while (number[seed] >= 0) seed++;
      unknown[(number[seed] = found++)] = seed;
    }
    for (let k = rowStart[unknown[row]], end = rowStart[unknown[row] + 1]; k < end; k++) {
      const j = column[k];
      if (number[j] < 0) unknown[(number[j] = found++)] = j;
      local[count] = number[j];
      entry[count++] = k;
    }
    start[row + 1] = count;
  }
  for (let row = 0; row < rows; row++) sortRow(local, entry, start[row], start[row + 1]);
  const result = { pattern: { rows, columns, rowStart: start, column: local }, unknown, entry };
  return { ...result, mirror: mirrorEntries(result) };
}

function mirrorEntries({ pattern, unknown, entry }: Omit<Localized, 'mirror'>): Int32Array {
  const { rows, rowStart, column } = pattern;
  const mirror = new Int32Array(rowStart[rows]);
  const next = rowStart.slice(0, rows);
  for (let i = 0; i < rows; i++) {
    let hasDiagonal = false;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = column[k];
      if (next[j] === rowStart[j + 1] || column[next[j]] !== i) {
        throw new RangeError(
          `the pattern's row ${unknown[j]} differs from its column ${unknown[j]}`,
        );
      }
      mirror[k] = entry[next[j]++];
      if (j === i) hasDiagonal = true;
    }
    if (!hasDiagonal) throw new RangeError(`the pattern's row ${unknown[i]} has no diagonal entry`);
  }
  return mirror;
}

/** Shell's sort, as most rows are short and a few may be very long. */
function sortRow(column: Int32Array, entry: Int32Array, first: number, end: number): void {
  for (let gap = ((end - first) >> 3) | 1; gap > 0; gap = gap > 1 ? (gap / 3) | 1 : 0) {
    for (let k = first + gap; k < end; k++) {
      const j = column[k];
      const own = entry[k];
      let place = k;
      for (; place - gap >= first && column[place - gap] > j; place -= gap) {
        column[place] = column[place - gap];
        entry[place] = entry[place - gap];
      }
      column[place] = j;
      entry[place] = own;
    }
  }
}
