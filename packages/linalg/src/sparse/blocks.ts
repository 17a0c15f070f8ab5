import { fromTriplets, rowIndices, type SparseMatrix } from './matrix.ts';

/** The matrix with these square blocks, row by row. */
export function twoByTwo(blocks: readonly (SparseMatrix | undefined)[]): SparseMatrix {
  const n = Math.max(...blocks.map((block) => block?.rows ?? 0));
  const count = blocks.reduce((sum, block) => sum + (block?.values.length ?? 0), 0);
  const [rows, columns, values] = [
    new Int32Array(count),
    new Int32Array(count),
    new Float64Array(count),
  ];
  let start = 0;
  blocks.forEach((block, place) => {
    if (block === undefined) return;
    rows.set(
      rowIndices(block).map((i) => i + n * (place >> 1)),
      start,
    );
    columns.set(
      block.column.map((j) => j + n * (place & 1)),
      start,
    );
    values.set(block.values, start);
    start += block.values.length;
  });
  return fromTriplets(2 * n, 2 * n, rows, columns, values);
}
