// Sizes and offsets, in doubles, as in src/solver/strips.ts. They may pass 32 bits.

export function paddedRows(size: i32): i32 {
  return (size + 3) & ~3;
}

export function panelIndex(row: i32, column: i32, pivots: i32): f64 {
  const strip = <i64>(row >> 2);
  const above = min<i64>(strip, pivots >> 2);
  const index: i64 = 8 * above * (above + 1) + 4 * ((strip - above) * pivots + column) + (row & 3);
  return <f64>index;
}

export function updateLength(pivots: i32, border: i32): f64 {
  const rows = border === 0 ? 0 : paddedRows(pivots + border) - (pivots & ~3);
  return panelIndex(rows, 0, rows);
}
