/** A matrix by columns, each stored down to its own height and zero below it. */
export interface PackedColumns {
  readonly heights: Int32Array;
  readonly values: Float64Array;
}

export function packColumns(columns: readonly ArrayLike<number>[]): PackedColumns {
  const heights = Int32Array.from(columns, (column) => column.length);
  const values = new Float64Array(heights.reduce((sum, height) => sum + height, 0));
  let start = 0;
  for (const column of columns) {
    values.set(column, start);
    start += column.length;
  }
  return { heights, values };
}

/** Views of the columns. */
export function unpackColumns({ heights, values }: PackedColumns): Float64Array[] {
  let end = 0;
  return Array.from(heights, (height) => values.subarray(end, (end += height)));
}
