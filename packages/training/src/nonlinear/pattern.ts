import { fromTriplets, type SparseMatrix } from '@ritz/linalg';

/** The pattern that couples each cell's unknowns, and the places of each cell's block in it. */
export function patternOf(
  unknowns: Int32Array,
  width: number,
  size: number,
): { pattern: SparseMatrix; places: Int32Array } {
  const places = new Int32Array(unknowns.length * width);
  const rows = places.map((_, k) => unknowns[Math.floor(k / width)]);
  const columns = places.map((_, k) => unknowns[Math.floor(k / width ** 2) * width + (k % width)]);
  const pattern = fromTriplets(size, size, rows, columns, places);
  const { rowStart, column } = pattern;
  for (let k = 0; k < places.length; k++) {
    let low = rowStart[rows[k]];
    for (let high = rowStart[rows[k] + 1] - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (column[middle] < columns[k]) low = middle + 1;
      else high = middle;
    }
    places[k] = low;
  }
  return { pattern, places };
}
