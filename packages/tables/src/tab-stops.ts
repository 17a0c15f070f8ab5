export interface Row {
  readonly line: number;
  readonly delimiter: string;
  readonly cells: readonly string[];
}

/**
 * Tells an empty cell between tabs from tabs that only indent or align. Indentation is the same on
 * every line. A spreadsheet gives every line as many cells, which aligning by tabs does not.
 */
export class TabStops {
  /** The first line found to have an empty cell where another line has a value. */
  gap: number | undefined;
  private first: Row | undefined;
  private readonly firstOfLength = new Map<number, Row>();

  add(row: Row): void {
    const { cells } = row;
    this.first ??= row;
    if (this.first.cells[0] === '' || cells[0] === '') {
      this.compare(this.first, row, Math.min(...[this.first, row].map(indentOf)) + 1);
    }
    if (row.delimiter !== '\t') return;
    const alike = this.firstOfLength.get(cells.length);
    if (alike) this.compare(alike, row, cells.length);
    else this.firstOfLength.set(cells.length, row);
  }

  private compare(a: Row, b: Row, columns: number): void {
    for (let k = 0; k < columns; k++) {
      if (!a.cells[k] === !b.cells[k]) continue;
      const { cells, line } = a.cells[k] ? b : a;
      // Empty cells at a line's end move no value.
      if (cells.slice(k).some(Boolean)) this.gap ??= line;
      return;
    }
  }
}

function indentOf({ cells }: Row): number {
  return cells.findIndex(Boolean);
}
