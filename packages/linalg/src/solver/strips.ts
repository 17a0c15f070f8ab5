// Sizes and offsets, in doubles, of the strips of four rows that assembly/frontal/front.ts defines.

export const STRIP_ROWS = 4;

export function paddedRows(size: number): number {
  return (size + 3) & ~3;
}

/** Where entry (row, column) lies in a panel with `pivots` columns. */
export function panelIndex(row: number, column: number, pivots: number): number {
  const strip = row >> 2;
  const above = Math.min(strip, pivots >> 2);
  return 8 * above * (above + 1) + 4 * ((strip - above) * pivots + column) + (row & 3);
}

export function panelLength(pivots: number, size: number): number {
  return panelIndex(paddedRows(size), 0, pivots);
}

export function updateLength(pivots: number, size: number): number {
  const rows = size === pivots ? 0 : paddedRows(size) - (pivots & ~3);
  return panelLength(rows, rows);
}

/** Where a strip starts in a triangle. */
export function triangleLength(strips: number): number {
  return 8 * strips * (strips + 1);
}
