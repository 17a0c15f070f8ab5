import { GrowingQr, type QrColumn } from './growing-qr.ts';
import { gather, norm } from './vector.ts';

interface Group {
  readonly rows: Int32Array;
  readonly qr: GrowingQr;
  /** The row of the second factorization that each of its coordinates has. */
  readonly places: number[];
}

/**
 * A growing QR factorization in two stages. Each group of rows is factorised apart, with only the
 * columns that reach it. Their coordinates and the other rows make short vectors for the second stage.
 * Any disjoint groups give a right answer; good ones give it sooner.
 */
export class PartitionedQr {
  private readonly groups: Group[];
  private readonly others: Int32Array;
  private readonly second: GrowingQr;
  private height: number;

  constructor(rows: number, mostColumns: number, groups: readonly Int32Array[]) {
    const grouped = new Uint8Array(rows);
    for (const group of groups) for (const i of group) grouped[i] = 1;
    this.others = new Int32Array(rows).map((_, i) => i).filter((i) => !grouped[i]);
    this.groups = groups.map((own) => ({
      rows: own,
      qr: new GrowingQr(own.length, mostColumns),
      places: [],
    }));
    this.height = this.others.length;
    const most = groups.reduce((sum, own) => sum + Math.min(own.length, mostColumns), this.height);
    this.second = new GrowingQr(most, mostColumns);
  }

  /** As that of `GrowingQr`. */
  extend(vectors: readonly Float64Array[], negligible: readonly number[]): QrColumn[] {
    if (this.groups.length === 0) return this.second.extend(vectors, negligible);
    const parts = vectors.map((): { places: number[]; column: QrColumn }[] => []);
    for (const { rows, qr, places } of this.groups) {
      const reaching = [...vectors.keys()].filter((k) => reaches(vectors[k], rows));
      const pieces = reaching.map((k) => gather(vectors[k], rows));
      qr.extend(pieces, new Array<number>(pieces.length).fill(0)).forEach((column, j) =>
        parts[reaching[j]].push({ places, column }),
      );
      while (places.length < qr.size) places.push(this.height++);
    }
    const short = vectors.map((vector, k) => {
      const x = new Float64Array(this.height);
      x.set(gather(vector, this.others));
      for (const { places, column } of parts[k])
        column.coordinates.forEach((entry, i) => (x[places[i]] = entry));
      return x;
    });
    return this.second.extend(short, negligible).map(({ coordinates, dropped }, k) => ({
      coordinates,
      dropped: dropped + norm(parts[k].map(({ column }) => column.dropped)),
    }));
  }
}

function reaches(vector: Float64Array, rows: Int32Array): boolean {
  for (let k = 0; k < rows.length; k++) if (vector[rows[k]] !== 0) return true;
  return false;
}
