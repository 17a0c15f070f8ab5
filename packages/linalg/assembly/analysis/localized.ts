import { Ints, copy, ints, nones } from './arrays';
import { mark, release } from './runtime';

/** These throw, in the caller's JavaScript. */
declare function unsymmetricRow(row: i32): void;
declare function missingDiagonal(row: i32): void;

/** A symmetric pattern under new numbers, with sorted rows. */
@unmanaged
export class Localized {
  /** The most unknowns at one distance from where the search began. */
  width: i32 = 0;

  constructor(
    readonly rowStart: Ints,
    readonly column: Ints,
    /** The old number of each unknown. */
    readonly unknown: Ints,
    /** For each entry (i, j), its old number and that of (j, i). */
    readonly entry: Ints,
    readonly mirror: Ints,
  ) {}

  @inline get rows(): i32 {
    return this.unknown.length;
  }
}

export function widestLevel(local: Localized): i32 {
  return local.width;
}

/** A longer row counts as nearly dense. */
export function denseRowLength(rows: i32): i32 {
  return <i32>(16 + 10 * sqrt<f64>(rows));
}

/**
 * Numbers the unknowns breadth first, so that neighbours are close in memory. An analysis passes
 * over the pattern many times, and on a mesh that is numbered at random each pass would wait for
 * every row. Nearly dense rows are neighbours of everything, so the search does not go through them.
 * Fails unless the pattern is symmetric, with a full diagonal. The given columns are overwritten.
 */
export function localize(rowStart: Ints, column: Ints): Localized {
  const rows = rowStart.length - 1;
  const entries = rowStart[rows];
  const local = new Localized(ints(rows + 1), ints(entries), ints(rows), column, ints(entries));
  const marked = mark();
  transposeBreadthFirst(rowStart, column, local);
  matchMirrors(local);
  release(marked);
  return local;
}

/** Each row is written as a column, which sorts the rows. */
function transposeBreadthFirst(oldStart: Ints, oldColumn: Ints, local: Localized): void {
  const rows = local.rows;
  const start = local.rowStart;
  const column = local.column;
  const unknown = local.unknown;
  const mirror = local.mirror;
  const number = nones(rows);
  const next = ints(rows);
  const denseLength = denseRowLength(rows);
  let sparse = rows;
  start[0] = 0;
  start[rows] = oldStart[rows];
  for (let i = rows - 1; i >= 0; i--) {
    const length = oldStart[i + 1] - oldStart[i];
    if (length <= denseLength) continue;
    number[i] = --sparse;
    unknown[sparse] = i;
    start[sparse] = start[sparse + 1] - length;
    next[sparse] = start[sparse];
  }
  for (let row = 0, found = 0, seed = 0, levelEnd = 0; row < rows; row++) {
    if (row === found && row < sparse) {
      while (number[seed] >= 0) seed++;
      number[seed] = found;
      admit(oldStart, local, next, seed, found++);
    }
    if (row === levelEnd) {
      local.width = max(local.width, found - row);
      levelEnd = found;
    }
    for (let k = oldStart[unknown[row]], end = oldStart[unknown[row] + 1]; k < end; k++) {
      const old = oldColumn[k];
      if (number[old] < 0) {
        number[old] = found;
        admit(oldStart, local, next, old, found++);
      }
      const j = number[old];
      const place = next.advance(j);
      if (place === start[j + 1]) unsymmetricRow(old);
      column[place] = row;
      mirror[place] = k;
    }
  }
}

function admit(oldStart: Ints, local: Localized, next: Ints, old: i32, row: i32): void {
  const start = local.rowStart;
  local.unknown[row] = old;
  next[row] = start[row];
  start[row + 1] = start[row] + oldStart[old + 1] - oldStart[old];
}

function matchMirrors(local: Localized): void {
  const start = local.rowStart;
  const column = local.column;
  const entry = local.entry;
  const mirror = local.mirror;
  const next = copy(start);
  for (let i = 0; i < local.rows; i++) {
    let diagonals = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = column[k];
      const place = next.advance(j);
      if (place === start[j + 1] || column[place] !== i) unsymmetricRow(local.unknown[j]);
      entry[k] = mirror[place];
      diagonals += i32(j === i);
    }
    if (diagonals === 0) missingDiagonal(local.unknown[i]);
  }
}
