// Gaussian elimination on sparse rows, to find those that are combinations of the others.
import { gather } from '@ritz/linalg';

export interface SparseVector {
  readonly places: Int32Array;
  readonly values: Float64Array;
}

interface Row {
  readonly index: number;
  /** The given row less its combination. */
  residual: SparseVector;
  /** The weights of given rows, by their index. */
  combination: SparseVector;
  /** How many of the pivots it has been reduced by. */
  reducedBy: number;
}

interface Pivot {
  readonly row: Row;
  readonly column: number;
  readonly value: number;
}

/** A sum this small beside its last term is the rounding of zero. */
const CANCELLED = 1e-14;

/**
 * For each row that ends with no entry as large as the last threshold, the combination of the other
 * rows that stands for it. Each threshold in turn takes as pivots the rows that reach it, short ones
 * first. A row's entries are relative to its entry of `sizes`, and the weights allow for that.
 */
export function dependentRows(
  given: readonly SparseVector[],
  sizes: readonly number[],
  columns: number,
  thresholds: readonly number[],
): Map<number, SparseVector> {
  const [residual, combination] = [new Accumulator(columns), new Accumulator(given.length)];
  const pivots: Pivot[] = [];
  const reduce = (row: Row): void => {
    if (row.reducedBy === pivots.length) return;
    residual.addScaled(1, row.residual);
    combination.addScaled(1, row.combination);
    for (; row.reducedBy < pivots.length; row.reducedBy++) {
      const { row: basis, column, value } = pivots[row.reducedBy];
      const multiple = residual.values[column] / value;
      if (multiple === 0) continue;
      const weight = (multiple * sizes[row.index]) / sizes[basis.index];
      residual.addScaled(-multiple, basis.residual);
      combination.add(basis.index, weight);
      combination.addScaled(-weight, basis.combination);
    }
    [row.residual, row.combination] = [residual.take(), combination.take()];
  };

  const none = combination.take();
  const waiting = new Set<Row>(
    given
      .map((own, index) => ({ index, residual: own, combination: none, reducedBy: 0 }))
      .sort((a, b) => a.residual.places.length - b.residual.places.length),
  );
  for (const threshold of thresholds) {
    for (const row of waiting) {
      reduce(row);
      const { places, values } = row.residual;
      const k = values.reduce((best, x, i) => (Math.abs(x) > Math.abs(values[best]) ? i : best), 0);
      if (!(Math.abs(values[k]) >= threshold)) continue;
      waiting.delete(row);
      pivots.push({ row, column: places[k], value: values[k] });
    }
  }
  waiting.forEach(reduce);
  return new Map(Array.from(waiting, (row) => [row.index, row.combination]));
}

/** A sum of sparse vectors, kept dense, at a cost that does not depend on its length. */
class Accumulator {
  readonly values: Float64Array;
  private readonly isTouched: Uint8Array;
  private touched: number[] = [];

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.isTouched = new Uint8Array(length);
  }

  add(place: number, change: number): void {
    const value = this.values[place] + change;
    this.values[place] = Math.abs(value) <= CANCELLED * Math.abs(change) ? 0 : value;
    if (this.isTouched[place]) return;
    this.isTouched[place] = 1;
    this.touched.push(place);
  }

  addScaled(weight: number, { places, values }: SparseVector): void {
    for (let k = 0; k < places.length; k++) this.add(places[k], weight * values[k]);
  }

  /** Gives the sum, and starts again from zero. */
  take(): SparseVector {
    const places = new Int32Array(this.touched.filter((place) => this.values[place] !== 0));
    const values = gather(this.values, places);
    for (const place of this.touched) this.values[place] = this.isTouched[place] = 0;
    this.touched = [];
    return { places, values };
  }
}
