import { packColumns, type PackedColumns, type Panel } from '@ritz/linalg';
import type { Columns } from './columns.ts';

/** Columns tested with a basis. Both may grow, and only the new entries are computed. */
export class Projection {
  private readonly entries: number[][] = [];
  private rows = 0;
  private packed?: PackedColumns;

  constructor(
    private readonly columns: Columns,
    private readonly test: Panel,
  ) {}

  current(): PackedColumns {
    const { entries, columns, test } = this;
    if (this.packed && this.rows === test.size && entries.length === columns.count())
      return this.packed;
    for (; this.rows < test.size; this.rows++) {
      if (entries.length === 0) continue;
      const row = columns.row(test.column(this.rows), entries.length);
      entries.forEach((column, k) => column.push(row[k]));
    }
    while (entries.length < columns.count())
      entries.push([...test.dots(columns.column(entries.length))]);
    return (this.packed = packColumns(entries));
  }
}
