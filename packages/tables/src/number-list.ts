import { InputError, placed } from '@ritz/errors';
import { BLANKS, MOST_COLUMNS, splitCells } from './cells.ts';
import { contentOf, delimiterOf, findLayout, type ListLayout } from './list-layout.ts';
import { numberReader } from './numbers.ts';
import { TabStops, type Row } from './tab-stops.ts';

/** The numbers of a file, in reading order. */
export interface NumberList {
  readonly values: Float64Array;
  /** How many are on each line, if that is the same for all lines. */
  readonly width: number | undefined;
  /** Whether a header names each column. Then the lines are rows, and not one list, wrapped. */
  readonly named: boolean;
}

const MISSING = 'a value is missing before a separator; write 0 for zero';
const UNNAMED = 'the first column has no name; name it, or remove it if it labels the rows';

/**
 * Reads a list or a table of numbers, with or without a header. The text comes in pieces that each
 * end with a line, as a file can be longer than a string. `size` is the length of the list, or of a
 * column, that the caller expects, and `most` is the limit on all the numbers.
 */
export function readNumberList(
  pieces: Iterable<string>,
  label: string,
  { size, most }: { readonly size: number; readonly most: number },
): NumberList {
  const layout = findLayout(pieces, label);
  const rows = (): Iterable<Row> => rowsOf(pieces, label, layout, size + MOST_COLUMNS);
  const readNumber = numberReader(
    function* () {
      for (const { cells } of rows()) yield* cells;
    },
    layout.decimalCommas && layout.names.length > 1,
  );
  // Before several named columns, row labels would leave it unclear how columns are counted.
  const hasRowLabels = layout.names[0] === '' && layout.names.filter(Boolean).length === 1;
  const tabs = new TabStops();
  let values = new Float64Array(size + 1);
  let count = 0;
  let firstWidth = 0;
  const laterWidths = new Set<number>();
  for (const row of rows()) {
    const before = count;
    const cells = hasRowLabels ? row.cells.slice(layout.names.findIndex(Boolean)) : row.cells;
    try {
      if (layout.names[0] === '' && cells[0] !== '' && !hasRowLabels) throw new InputError(UNNAMED);
      for (let k = 0; k < cells.length; k++) {
        if (cells[k] === '') continue;
        if (cells[k - 1] === '' && row.delimiter !== '\t') throw new InputError(MISSING);
        if (count === most) throw new InputError(`the file goes past the limit of ${most} numbers`);
        if (count === values.length) values = doubled(values);
        values[count++] = readNumber(cells[k]);
      }
    } catch (error) {
      throw placed(error, `${label}, line ${row.line}`);
    }
    if (before === 0) firstWidth = count;
    else laterWidths.add(count - before);
    tabs.add(row);
  }
  if (count === 0) throw new InputError(`${label}: the file has no numbers`);

  // FreeFEM and others write a list's length on a line before it.
  const isWrapped = [...laterWidths].some((width) => width > 1);
  if (firstWidth === 1 && values[0] === count - 1 && (isWrapped || count - 1 === size)) {
    return { values: values.slice(1, count), width: undefined, named: false };
  }
  if (tabs.gap) throw new InputError(`${label}, line ${tabs.gap}: ${MISSING}`);
  const width = laterWidths.add(firstWidth).size === 1 ? firstWidth : undefined;
  const named = layout.names.filter(Boolean).length === width;
  return { values: values.slice(0, count), width, named };
}

/** The rows that are not empty. */
function* rowsOf(
  pieces: Iterable<string>,
  label: string,
  { skipped, decimalCommas }: ListLayout,
  mostCells: number,
): Generator<Row> {
  for (const [line, text] of contentOf(pieces, skipped)) {
    const delimiter = delimiterOf(text, decimalCommas);
    let cells: string[];
    try {
      cells = splitCells(text, delimiter, mostCells);
      // Separators may be mixed, as in `1, 2; 3 4`. Beside decimal commas, a blank groups digits.
      if (delimiter !== BLANKS && !decimalCommas && !text.includes('"')) {
        const parts = (cell: string): string[] =>
          splitCells(cell, ',', mostCells).flatMap((part) => splitCells(part, BLANKS, mostCells));
        if (cells.some((cell) => /[ \t,]/.test(cell))) cells = cells.flatMap(parts);
      }
    } catch (error) {
      throw placed(error, `${label}, line ${line}`);
    }
    if (cells.some((cell) => cell !== '')) yield { line, delimiter, cells };
  }
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * values.length);
  longer.set(values);
  return longer;
}
