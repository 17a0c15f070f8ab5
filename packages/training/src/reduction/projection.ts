import { packColumns, type PackedColumns } from '@ritz/linalg';
import type { FullModel } from '../full/full-model.ts';
import type { Basis } from './basis.ts';
import { blocksOf, type Columns } from './columns.ts';

const SPARE_ROWS = 16;

/** Columns tested with a basis. Both may grow, and only the new entries are computed. */
export class Projection {
  /** Each has room for more rows than there are. */
  private readonly entries: Float64Array[] = [];
  private rows = 0;
  private packed?: PackedColumns;

  constructor(
    private readonly full: FullModel,
    private readonly columns: Columns,
    private readonly test: Basis,
  ) {}

  /** `use` gets each block of new columns too, with the first one's number, and may overwrite them. */
  current(use?: (block: Float64Array[], first: number) => void): PackedColumns {
    const { entries, columns, test } = this;
    const known = entries.length;
    if (this.packed && this.rows === test.size && known === columns.count()) return this.packed;
    for (const block of blocksOf(this.full, columns, known)) {
      const first = entries.length;
      for (const products of test.dotsOfBlock(block)) entries.push(products);
      use?.(block, first);
    }
    entries.forEach((own, k) => {
      if (own.length < test.size) (entries[k] = new Float64Array(test.size + SPARE_ROWS)).set(own);
    });
    for (let i = this.rows; i < test.size && known > 0; i++) {
      const row = this.row(i, known);
      for (let k = 0; k < known; k++) entries[k][i] = row[k];
    }
    this.rows = test.size;
    return (this.packed = packColumns(entries.map((own) => own.subarray(0, test.size))));
  }

  private row(i: number, count: number): ArrayLike<number> {
    const { entries, columns, test } = this;
    if (columns.symmetricOn !== test) return columns.row(test.column(i), count);
    const terms = entries.length / test.size;
    return Array.from(
      { length: count },
      (_, k) => entries[i * terms + (k % terms)][Math.floor(k / terms)],
    );
  }
}
