/**
 * A matrix in compressed rows. Columns ascend within a row and none repeats. A symmetric matrix
 * stores both triangles.
 */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Row i's entries are at `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  readonly column: Int32Array;
  readonly values: Float64Array;
}

export type SparsePattern = Omit<SparseMatrix, 'values'>;

/** Builds a matrix from zero-based (row, column, value) entries in any order, summing repeats. */
export function fromTriplets(
  rows: number,
  columns: number,
  row: ArrayLike<number>,
  column: ArrayLike<number>,
  values: ArrayLike<number>,
): SparseMatrix {
  // Bucketing by column and then by row leaves every row sorted.
  const sorted = transpose(bucket(columns, rows, column, row, values));
  const rowStart = new Int32Array(rows + 1);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = sorted.rowStart[i]; k < sorted.rowStart[i + 1]; k++) {
      if (count > rowStart[i] && sorted.column[count - 1] === sorted.column[k]) {
        sorted.values[count - 1] += sorted.values[k];
      } else {
        sorted.column[count] = sorted.column[k];
        sorted.values[count++] = sorted.values[k];
      }
    }
    rowStart[i + 1] = count;
  }
  return {
    rows,
    columns,
    rowStart,
    column: sorted.column.slice(0, count),
    values: sorted.values.slice(0, count),
  };
}

export function transpose(a: SparseMatrix): SparseMatrix {
  return bucket(a.columns, a.rows, a.column, rowIndices(a), a.values);
}

/** Whether a square matrix stores each entry's mirror image, with the same value. */
export function isSymmetric({ rows, rowStart, column, values }: SparseMatrix): boolean {
  const next = rowStart.slice();
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      const mirror = next[column[k]]++;
      if (column[mirror] !== i || values[mirror] !== values[k] || mirror >= rowStart[column[k] + 1])
        return false;
    }
  }
  return true;
}

/** The matrix of the entries' absolute values. */
export function magnitudesOf(a: SparseMatrix): SparseMatrix {
  const values = a.values.slice();
  for (let k = 0; k < values.length; k++) values[k] = Math.abs(values[k]);
  return { ...a, values };
}

/** The row of each stored entry. */
export function rowIndices(a: SparseMatrix): Int32Array {
  const row = new Int32Array(a.column.length);
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) row[k] = i;
  }
  return row;
}

export function diagonal(a: SparseMatrix): Float64Array {
  const result = new Float64Array(a.rows);
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
      if (a.column[k] === i) result[i] = a.values[k];
    }
  }
  return result;
}

/** The products of the matrices that have a copy in the kernels' memory, by their values. */
export const kernelProducts = new WeakMap<
  Float64Array,
  (x: Float64Array, y: Float64Array) => void
>();

/** y = A x. */
export function multiply(
  a: SparseMatrix,
  x: Float64Array,
  y: Float64Array = new Float64Array(a.rows),
): Float64Array {
  const { rows, rowStart, column, values } = a;
  const product = kernelProducts.get(values);
  if (product) {
    product(x, y);
    return y;
  }
  for (let i = 0, k = 0; i < rows; i++) {
    const end = rowStart[i + 1];
    let sum = 0;
    for (; k + 1 < end; k += 2) sum += values[k] * x[column[k]] + values[k + 1] * x[column[k + 1]];
    y[i] = k < end ? sum + values[k] * x[column[k++]] : sum;
  }
  return y;
}

/** y = A x, with an error of little over ε |A| |x| however long the rows are. */
export function multiplyCompensated(
  { rows, rowStart, column, values }: SparseMatrix,
  x: Float64Array,
  y: Float64Array,
): Float64Array {
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = 0;
    let lost = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const term = values[k] * x[column[k]];
      const next = sum + term;
      const taken = next - sum;
      lost += sum - (next - taken) + (term - taken);
      sum = next;
    }
    y[i] = sum + lost;
  }
  return y;
}

/** Groups entries by row, keeping their order within each. */
function bucket(
  rows: number,
  columns: number,
  row: ArrayLike<number>,
  column: ArrayLike<number>,
  values: ArrayLike<number>,
): SparseMatrix {
  const count = row.length;
  const rowStart = new Int32Array(rows + 1);
  for (let k = 0; k < count; k++) rowStart[row[k] + 1]++;
  for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
  const next = rowStart.slice(0, rows);
  const result = {
    rows,
    columns,
    rowStart,
    column: new Int32Array(count),
    values: new Float64Array(count),
  };
  for (let k = 0; k < count; k++) {
    const place = next[row[k]]++;
    result.column[place] = column[k];
    result.values[place] = values[k];
  }
  return result;
}

export function diagonalMatrix(values: Float64Array): SparseMatrix {
  const rowStart = new Int32Array(values.length + 1).map((_, i) => i);
  return {
    rows: values.length,
    columns: values.length,
    rowStart,
    column: rowStart.subarray(0, values.length),
    values,
  };
}

/** The rows and columns that are listed, in ascending order, without zeros. */
export function submatrix(a: SparseMatrix, kept: Int32Array, columns = kept): SparseMatrix {
  const renumbered = new Int32Array(a.columns).fill(-1);
  for (let place = 0; place < columns.length; place++) renumbered[columns[place]] = place;
  const rowStart = new Int32Array(kept.length + 1);
  const column = new Int32Array(a.column.length);
  const values = new Float64Array(a.column.length);
  let count = 0;
  for (let place = 0; place < kept.length; place++) {
    for (let k = a.rowStart[kept[place]], end = a.rowStart[kept[place] + 1]; k < end; k++) {
      if (a.values[k] === 0 || renumbered[a.column[k]] < 0) continue;
      column[count] = renumbered[a.column[k]];
      values[count++] = a.values[k];
    }
    rowStart[place + 1] = count;
  }
  return {
    rows: kept.length,
    columns: columns.length,
    rowStart,
    column: column.subarray(0, count),
    values: values.subarray(0, count),
  };
}
