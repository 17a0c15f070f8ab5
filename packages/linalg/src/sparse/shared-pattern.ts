import type { SparseMatrix } from './matrix.ts';

/** Matrices of one shape laid over the union of their patterns, so that their sums are cheap. */
export class SharedPattern {
  /** The union, with zero values. */
  readonly pattern: SparseMatrix;
  /** By a matrix's `column`, which those of one pattern may share. */
  private readonly places = new WeakMap<Int32Array, Int32Array>();

  constructor(matrices: readonly SparseMatrix[]) {
    const { rows, columns } = matrices[0];
    const rowStart = new Int32Array(rows + 1);
    const column = new Int32Array(matrices.reduce((sum, a) => sum + a.column.length, 0));
    const lastRow = new Int32Array(columns).fill(-1);
    let count = 0;
    for (let i = 0; i < rows; i++) {
      for (const a of matrices) {
        for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
          const j = a.column[k];
          if (lastRow[j] === i) continue;
          lastRow[j] = i;
          let place = count++;
          for (; place > rowStart[i] && column[place - 1] > j; place--)
            column[place] = column[place - 1];
          column[place] = j;
        }
      }
      rowStart[i + 1] = count;
    }
    this.pattern = {
      rows,
      columns,
      rowStart,
      column: column.slice(0, count),
      values: new Float64Array(count),
    };
  }

  /** Whether every entry of a matrix has a place in the pattern. */
  holds(a: SparseMatrix): boolean {
    return this.placesOf(a) !== undefined;
  }

  /** Σ weight · matrix, written into `values`, for matrices that the pattern holds. */
  combine(
    terms: readonly (readonly [weight: number, matrix: SparseMatrix])[],
    values: Float64Array = new Float64Array(this.pattern.column.length),
  ): SparseMatrix {
    values.fill(0);
    for (const [weight, a] of terms) {
      const places = this.placesOf(a);
      if (places === undefined) throw new Error('the matrix has entries outside the pattern');
      addEntries(values, places, weight, a.values);
    }
    return { ...this.pattern, values };
  }

  private placesOf(a: SparseMatrix): Int32Array | undefined {
    const known = this.places.get(a.column);
    if (known !== undefined) return known;
    const { rowStart, column } = this.pattern;
    const places = new Int32Array(a.column.length);
    for (let i = 0; i < a.rows; i++) {
      for (let k = a.rowStart[i], place = rowStart[i]; k < a.rowStart[i + 1]; k++) {
        while (place < rowStart[i + 1] && column[place] !== a.column[k]) place++;
        if (place === rowStart[i + 1]) return undefined;
        places[k] = place;
      }
    }
    this.places.set(a.column, places);
    return places;
  }
}

function addEntries(
  sum: Float64Array,
  places: Int32Array,
  weight: number,
  values: Float64Array,
): void {
  for (let k = 0; k < places.length; k++) sum[places[k]] += weight * values[k];
}

/** Σ weight · matrix. */
export function linearCombination(
  terms: readonly (readonly [weight: number, matrix: SparseMatrix])[],
): SparseMatrix {
  return new SharedPattern(terms.map(([, matrix]) => matrix)).combine(terms);
}
