// Gaussian elimination with rook pivoting, on a table that is never held as a whole.
import { addScaled, divideBy, dot, largestMagnitude } from '@ritz/linalg';

export interface Table {
  readonly rows: number;
  readonly columns: number;
  row(i: number): Float64Array;
  column(j: number): Float64Array;
  /** Replaces column j with a new one, at most `reach` from another on a scale of 1. */
  moveNear(j: number, other: number, reach: number): void;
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

/** The random search ends when so many rows, and as many columns, in succession need nothing more. */
const PASSES = 40;
/** How far from a pivot's column new ones are tried. */
export const REACHES = [0.3, 0.1, 0.03, 0.01, 0.003, 0.001];

/** `tolerance` is a share of the largest entry. */
export function findCrosses(
  table: Table,
  tolerance: number,
  most: number,
  random: () => number,
): Cross[] {
  const crosses: (Cross & { readonly sketch: number })[] = [];
  const signs = Float64Array.from({ length: table.rows }, () => (random() < 0.5 ? -1 : 1));
  let largest = 0;
  const noted = (line: Float64Array): Float64Array => {
    largest = Math.max(largest, largestMagnitude(line));
    return line;
  };
  const less = (rest: Float64Array, weight: number, line: Float64Array): Float64Array =>
    weight === 0 ? rest : addScaled(rest, -weight, line);
  const restOfRow = (i: number): Float64Array =>
    crosses.reduce((rest, own) => less(rest, own.shape[i], own.amounts), noted(table.row(i)));
  const restOfColumn = (j: number): Float64Array =>
    crosses.reduce((rest, own) => less(rest, own.amounts[j], own.shape), noted(table.column(j)));
  const any = (count: number): number => Math.floor(count * random());
  const peakOf = (rest: Float64Array): number | undefined => {
    const size = largestMagnitude(rest);
    return size > tolerance * largest ? rest.findIndex((own) => Math.abs(own) === size) : undefined;
  };
  /** Says whether the row needed one. */
  const addCross = (start?: number): boolean => {
    const column = start === undefined ? undefined : peakOf(restOfRow(start));
    if (column === undefined) return false;
    const rest = restOfColumn(column);
    const row = peakOf(rest);
    if (row === undefined) return false;
    const shape = divideBy(rest, rest[row]);
    crosses.push({ row, column, amounts: restOfRow(row), shape, sketch: dot(signs, shape) });
    return true;
  };
  /** A sum with random signs shows whether a column's rest is large, without forming it. */
  const settle = (j: number, column: Float64Array): void => {
    const sketch = dot(signs, noted(column));
    const isLarge = (): boolean =>
      Math.abs(crosses.reduce((rest, own) => rest - own.amounts[j] * own.sketch, sketch)) >
      tolerance * largest * Math.sqrt(table.rows);
    while (crosses.length < most && isLarge() && addCross(peakOf(restOfColumn(j))));
  };

  for (let k = 0; k < PASSES; k++) noted(table.row(any(table.rows)));
  for (let passes = 0; passes < PASSES && crosses.length < most; passes++)
    if (addCross(peakOf(restOfColumn(any(table.columns))) ?? any(table.rows))) passes = -1;
  // That search misses what is narrow both among the rows and among the columns.
  for (let j = 0; j < table.columns && crosses.length < most; j++) settle(j, table.column(j));
  // What few columns see, such as a corner of the box, has more to it than they show.
  let j = 0;
  const tryNear = (pivot: number, reach: number): void => {
    do j = (j + 1) % table.columns;
    while (crosses.some(({ column }) => column === j));
    table.moveNear(j, pivot, reach);
    const column = table.column(j);
    crosses.forEach(({ row, amounts }, m) => {
      amounts[j] = column[row];
      for (let n = 0; n < m; n++) amounts[j] -= crosses[n].shape[row] * crosses[n].amounts[j];
    });
    settle(j, column);
  };
  for (let known = 0; known < crosses.length && crosses.length < most;) {
    known = crosses.length;
    for (const { column } of crosses.slice()) for (const reach of REACHES) tryNear(column, reach);
  }
  return crosses;
}
