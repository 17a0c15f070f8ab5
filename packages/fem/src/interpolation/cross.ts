// Gaussian elimination with rook pivoting, on a table of which only some rows and columns are ever made.
import { addScaled, divideBy, largestMagnitude } from '@ritz/linalg';

export interface Table {
  readonly rows: number;
  readonly columns: number;
  row(i: number): Float64Array;
  column(j: number): Float64Array;
}

/** The table is nearly the sum of each cross's `shape` times its `amounts`. */
export interface Cross {
  readonly row: number;
  readonly column: number;
  /** By row. It is 1 in its own row, and 0 in those of earlier crosses. */
  readonly shape: Float64Array;
  /** By column. */
  readonly amounts: Float64Array;
}

/** It ends when so many random rows, and as many columns, in succession need nothing more. */
const PASSES = 40;

/** `tolerance` is a share of the largest entry. */
export function findCrosses(
  table: Table,
  tolerance: number,
  most: number,
  random: () => number,
): Cross[] {
  const crosses: Cross[] = [];
  let largest = 0;
  const noted = (line: Float64Array): Float64Array => {
    largest = Math.max(largest, largestMagnitude(line));
    return line;
  };
  const restOfRow = (i: number): Float64Array =>
    crosses.reduce((rest, own) => addScaled(rest, -own.shape[i], own.amounts), noted(table.row(i)));
  const restOfColumn = (j: number): Float64Array =>
    crosses.reduce(
      (rest, own) => addScaled(rest, -own.amounts[j], own.shape),
      noted(table.column(j)),
    );
  const any = (count: number): number => Math.floor(count * random());
  const peakOf = (rest: Float64Array): number | undefined => {
    const size = largestMagnitude(rest);
    return size > tolerance * largest ? rest.findIndex((own) => Math.abs(own) === size) : undefined;
  };

  for (let k = 0; k < PASSES; k++) noted(table.row(any(table.rows)));
  for (let passes = 0; passes < PASSES && crosses.length < most; passes++) {
    const start = peakOf(restOfColumn(any(table.columns))) ?? any(table.rows);
    const column = peakOf(restOfRow(start));
    if (column === undefined) continue;
    const rest = restOfColumn(column);
    const row = peakOf(rest);
    if (row === undefined) continue;
    crosses.push({ row, column, amounts: restOfRow(row), shape: divideBy(rest, rest[row]) });
    passes = -1;
  }
  return crosses;
}
