import { InputError, placed, quote, unlessRefused } from '@ritz/errors';
import { BLANKS, linesOf, MOST_COLUMNS, splitCells, TITLE_LINES } from './cells.ts';
import { findColumns, findHeader, isHeadingOf, resembles, type Header } from './header.ts';
import { numberReader } from './numbers.ts';

export interface TextColumn {
  readonly name: string;
  readonly cells: readonly string[];
}

export interface Columns<T> {
  readonly rows: T[];
  /** The named columns that were not asked for, as they were written. */
  readonly others: TextColumn[];
}

export interface ColumnsWanted<T> {
  /** The columns that must hold a number in every row. */
  readonly names: readonly string[];
  /** Those of them that may have gaps after all, which are read as NaN. */
  readonly gaps?: readonly string[];
  /** The limit on rows, and on the cells of the other columns together. */
  readonly most: { readonly rows: number; readonly otherCells: number };
  /** Takes a row's numbers, in the order of `names`. An `InputError` is reported with the line. */
  row(values: number[]): T;
  /** Takes a row at fault, with NaN for what could not be read. Without it, the table is refused. */
  badRow?(values: number[], fault: string): T;
}

/** What loggers, spreadsheets and programs write where they have no number. */
export const GAP = /^(|-+|nan|#?n\/?a|null|none)$/i;

/** Reads a table whose header names its columns. Messages call the text `label`. */
export function readColumns<T>(text: string, label: string, wanted: ColumnsWanted<T>): Columns<T> {
  const { names, most } = wanted;
  const header = headerOf(text, names);
  if (header === undefined) {
    throw new InputError(`${label}: there is no header; start with the line ${names.join(',')}`);
  }
  const place = { line: header.line, column: '' };
  const where = (): string => `line ${place.line}${place.column && `, column ${place.column}`}`;
  try {
    const columns = findColumns(header, names);
    const others = [...header.cells.keys()].filter((k) => header.cells[k] && !columns.includes(k));
    const rows: { line: number; cells: string[] }[] = [];
    for (const cells of rowsUnder(header, text, place)) {
      if (rows.push({ line: place.line, cells }) > most.rows) {
        throw new InputError(`the table goes past the limit of ${most.rows} rows; split it`);
      }
      if (rows.length * others.length > most.otherCells) {
        throw new InputError(
          `the extra columns go past the limit of ${most.otherCells} cells; remove some, or split the table`,
        );
      }
    }
    const readNumber = numberReader(
      () => rows.flatMap(({ cells }) => columns.map((k) => cells[k] ?? '')),
      header.delimiter === ';',
    );
    const mayLack = names.map((name) => wanted.gaps?.includes(name));
    const valueIn = (cells: readonly string[], i: number): number => {
      const cell = cells[columns[i]] ?? '';
      return mayLack[i] && GAP.test(cell) ? NaN : readNumber(cell);
    };
    const readRow = (cells: readonly string[]): T => {
      place.column = '';
      checkAlignment(cells, header);
      const values = names.map((name, i) => ((place.column = name), valueIn(cells, i)));
      place.column = '';
      return wanted.row(values);
    };
    return {
      rows: rows.map(({ line, cells }) => {
        place.line = line;
        try {
          return readRow(cells);
        } catch (error) {
          if (!(wanted.badRow && error instanceof InputError)) throw error;
          const values = names.map((_, i) => unlessRefused(() => valueIn(cells, i)) ?? NaN);
          return wanted.badRow(values, `${where()}: ${error.message}`);
        }
      }),
      others: others.map((k) => ({
        name: header.cells[k],
        cells: rows.map(({ cells }) => cells[k] ?? ''),
      })),
    };
  } catch (error) {
    throw placed(error, `${label}, ${where()}`);
  }
}

/** The names in the header, which is the line that has the most of `names`. */
export function headings(text: string, names: readonly string[]): readonly string[] {
  return headerOf(text, names)?.cells ?? [];
}

/** Those of `names` that have a column. */
export function columnsAmong(text: string, names: readonly string[]): string[] {
  return names.filter((name) =>
    headerOf(text, [name])?.cells.some((cell) => isHeadingOf(cell, name)),
  );
}

/**
 * The names whose columns are to be read: those without a default, and those that have a column. A
 * column that looks like a misspelling counts too, so that it is refused and no default stands in.
 */
export function columnsNeeded(
  text: string,
  wanted: readonly { name: string; default?: number }[],
): string[] {
  const names = wanted.map(({ name }) => name);
  const cells = headings(text, names);
  const others = cells.filter((cell) => !names.includes(cell));
  const needed = wanted.filter(
    (own) =>
      own.default === undefined ||
      cells.includes(own.name) ||
      others.some((cell) => resembles(cell, own.name)),
  );
  return needed.length > 0 ? needed.map(({ name }) => name) : names;
}

export function headerOf(text: string, names: readonly string[]): Header | undefined {
  const top: string[] = [];
  for (const line of linesOf([text])) if (top.push(line) === TITLE_LINES) break;
  return findHeader(top, names);
}

/** Leaves out empty rows and comments, and keeps `place` at the line where each row starts. */
function* rowsUnder(header: Header, text: string, place: { line: number }): Generator<string[]> {
  const lines = linesOf([text]);
  let count = 0;
  const nextLine = (): string | undefined => (count++, lines.next().value);
  for (let line; (line = nextLine()) !== undefined;) {
    // A comment has a space, so that a spreadsheet's errors, such as #N/A, do not pass for one.
    if (count <= header.line || line === '' || /^ *# /.test(line)) continue;
    place.line = count;
    const cells = splitCells(line, header.delimiter, MOST_COLUMNS, nextLine);
    if (cells.some((cell) => cell !== '')) yield cells;
  }
}

/** A first column with no name holds row labels, as pandas and R write them, and is passed over. */
function checkAlignment(cells: readonly string[], header: Header): void {
  if (header.delimiter === BLANKS && cells.length !== header.cells.length) {
    throw new InputError(
      `blanks part the header into ${header.cells.length} names, but this line into ` +
        `${cells.length}; fill each cell, and put quotes around text that has blanks`,
    );
  }
  const stray = cells.find((cell, column) => column > 0 && cell !== '' && !header.cells[column]);
  if (stray === undefined) return;
  const remedy =
    header.delimiter === ','
      ? 'with decimal commas, put semicolons between the cells'
      : 'name its column or remove it';
  throw new InputError(`the cell ${quote(stray)} is under no column's name; ${remedy}`);
}
