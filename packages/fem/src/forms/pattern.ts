import type { SparseMatrix } from '@ritz/linalg';
import type { Component } from '../space/space.ts';

type Numbered = Pick<Component, 'perCell' | 'ofCells' | 'offset'>;

/** Two components, which meet in these cells. */
export interface Coupling {
  readonly cells: readonly number[];
  readonly components: readonly [Numbered, Numbered];
}

/** The places that the couplings and their transposes fill. */
export class Pattern {
  readonly length: number;
  private readonly rowStart: Int32Array;
  private readonly column: Int32Array;
  /** The place of the transposed entry. */
  private readonly mirror: Int32Array;

  constructor(
    private readonly size: number,
    couplings: readonly Coupling[],
  ) {
    const eachRow = (visit: (row: number, cell: number, columns: Numbered) => void): void => {
      for (const { cells, components } of couplings) {
        for (const rows of new Set(components)) {
          const columns = components[components[0] === rows ? 1 : 0];
          for (const cell of cells) {
            for (let k = cell * rows.perCell; k < (cell + 1) * rows.perCell; k++) {
              visit(rows.offset + rows.ofCells[k], cell, columns);
            }
          }
        }
      }
    };
    const ends = new Int32Array(size + 1);
    eachRow((row, _, { perCell }) => (ends[row + 1] += perCell));
    for (let i = 0; i < size; i++) ends[i + 1] += ends[i];
    const column = new Int32Array(ends[size]);
    eachRow((row, cell, { perCell, offset, ofCells }) => {
      for (let k = 0; k < perCell; k++) column[ends[row]++] = offset + ofCells[cell * perCell + k];
    });

    const rowStart = new Int32Array(size + 1);
    const lastRow = new Int32Array(size).fill(-1);
    let count = 0;
    for (let i = 0, k = 0; i < size; i++) {
      for (; k < ends[i]; k++) {
        if (lastRow[column[k]] === i) continue;
        lastRow[column[k]] = i;
        column[count++] = column[k];
      }
      rowStart[i + 1] = count;
      column.subarray(rowStart[i], count).sort();
    }
    this.length = count;
    this.rowStart = rowStart;
    this.column = column.slice(0, count);
    const next = rowStart.slice();
    this.mirror = this.column.map((j) => next[j]++);
  }

  place(row: number, column: number): number {
    let low = this.rowStart[row];
    for (let high = this.rowStart[row + 1] - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.column[middle] < column) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** plain + half + halfᵀ, without its zeros. */
  matrix(plain: Float64Array, half: Float64Array): SparseMatrix {
    const { size, mirror } = this;
    const entry = (k: number): number => plain[k] + (half[k] + half[mirror[k]]);
    let count = 0;
    for (let k = 0; k < this.length; k++) if (entry(k) !== 0) count++;
    const rowStart = new Int32Array(size + 1);
    const column = new Int32Array(count);
    const values = new Float64Array(count);
    for (let i = 0, k = 0, filled = 0; i < size; i++) {
      for (; k < this.rowStart[i + 1]; k++) {
        if (entry(k) === 0) continue;
        column[filled] = this.column[k];
        values[filled++] = entry(k);
      }
      rowStart[i + 1] = filled;
    }
    return { rows: size, columns: size, rowStart, column, values };
  }
}
