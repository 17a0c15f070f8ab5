import { InputError } from '@ritz/errors';
import { fromTriplets, rowIndices, type SparseMatrix } from '@ritz/linalg';
import type { Header } from './market-header.ts';
import type { Scanner } from './scanner.ts';

/** Collects a file's nonzero entries, and makes them a matrix with the header's symmetry. */
export class EntryList {
  private count = 0;
  private readonly row: Int32Array;
  private readonly column: Int32Array;
  private readonly values: Float64Array;
  /** Kept only where there is symmetry, whose faults show after the last entry. */
  private readonly lines: Int32Array;

  constructor(
    private readonly scanner: Scanner,
    private readonly header: Header,
  ) {
    // The text's length bounds the memory taken, whatever the header claims.
    const stored = Math.min(header.entries, scanner.capacity);
    const capacity = header.mirror === 0 ? stored : 2 * stored;
    this.row = new Int32Array(capacity);
    this.column = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    this.lines = new Int32Array(capacity - stored);
  }

  /** Adds entry (i, j), counted from 0, taking its value from the scanner. */
  read(i: number, j: number): void {
    const { scanner, values, count } = this;
    const { pattern, mirror } = this.header;
    if (pattern) values[count] = 1;
    else scanner.readNumber(values, count, 'a value');
    if (values[count] === 0) return;
    if (mirror < 0 && i === j) {
      scanner.fail('a skew-symmetric matrix has a zero diagonal; export it as "general"');
    }
    if (mirror !== 0) this.lines[count] = scanner.line;
    this.row[count] = i;
    this.column[count] = j;
    this.count++;
  }

  toMatrix(): SparseMatrix {
    if (this.header.mirror !== 0) {
      this.checkStoredOnce();
      this.addMirrorImages();
    }
    const matrix = this.assemble();
    const overflow = matrix.values.findIndex((value) => !Number.isFinite(value));
    if (overflow >= 0) {
      const place = `(${rowIndices(matrix)[overflow] + 1}, ${matrix.column[overflow] + 1})`;
      throw new InputError(`${this.scanner.label}: the sum of the entries at ${place} overflows`);
    }
    return matrix;
  }

  /** With (i, j) and (j, i) both there, it is unknown whether they are copies or to be summed. */
  private checkStoredOnce(): void {
    const { row, column, count } = this;
    let above = false;
    let below = false;
    for (let k = 0; k < count; k++) {
      above ||= row[k] < column[k];
      below ||= row[k] > column[k];
    }
    if (!above || !below) return;
    const stored = this.assemble();
    for (let k = 0; k < count; k++) {
      if (row[k] === column[k] || !hasEntry(stored, column[k], row[k])) continue;
      const [i, j] = [row[k] + 1, column[k] + 1];
      this.scanner.fail(
        `entries (${i}, ${j}) and (${j}, ${i}) are both stored, though the banner declares ` +
          'symmetry; store one triangle, or write "general" in the banner',
        this.lines[k],
      );
    }
  }

  private addMirrorImages(): void {
    const { row, column, values, count } = this;
    for (let k = 0; k < count; k++) {
      if (row[k] === column[k]) continue;
      row[this.count] = column[k];
      column[this.count] = row[k];
      values[this.count++] = this.header.mirror * values[k];
    }
  }

  private assemble(): SparseMatrix {
    const { row, column, values, count, header } = this;
    return fromTriplets(
      header.rows,
      header.columns,
      row.subarray(0, count),
      column.subarray(0, count),
      values.subarray(0, count),
    );
  }
}

function hasEntry({ rowStart, column }: SparseMatrix, i: number, j: number): boolean {
  let low = rowStart[i];
  let high = rowStart[i + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (column[middle] === j) return true;
    if (column[middle] < j) low = middle + 1;
    else high = middle;
  }
  return false;
}
