import { InputError, quote, unknownName } from '@ritz/errors';
import type { Point } from '@ritz/model';
import { findDecimalMarks, readNumber, type DecimalMark } from './numbers.ts';
import { readTable, type Row } from './table.ts';

/**
 * The points of a CSV, in order, with a column for each of `parameters`. `check` throws for a point
 * that will not do; like every other fault, that is reported with its line.
 */
export function* readPoints(
  text: string,
  label: string,
  parameters: readonly string[],
  check: (point: Point) => void,
): Generator<Point> {
  const { delimiter, header, rows } = readTable(text.replaceAll('−', '-'), label, parameters);
  let { line } = header;
  let column = '';
  try {
    const columns = findColumns(header, parameters);
    let found: Set<DecimalMark> | undefined;
    const marks = (): Set<DecimalMark> =>
      (found ??= findDecimalMarks(
        rows.flatMap(({ cells }) => columns.map((k) => cells[k] ?? '')),
        delimiter,
      ));
    for (const row of rows) {
      line = row.line;
      refuseStrayCell(row, header, delimiter);
      const point: Point = {};
      for (let i = 0; i < columns.length; i++)
        point[(column = parameters[i])] = readNumber(row.cells[columns[i]] ?? '', marks);
      column = '';
      check(point);
      yield point;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${label}, line ${line}${column && `, column ${column}`}: ${error.message}`,
    );
  }
}

function findColumns({ cells }: Row, parameters: readonly string[]): number[] {
  cells.forEach((name, column) => {
    if (name === '') return;
    if (/^[+-]?[.,]?\d/.test(name)) {
      throw new InputError(`there is no header; put the line ${parameters.join(',')} above it`);
    }
    if (!parameters.includes(name)) throw new InputError(unknownName('column', name, parameters));
    if (cells.indexOf(name) < column) throw new InputError(`two columns are named "${name}"`);
  });
  const missing = parameters.find((name) => !cells.includes(name));
  if (missing) throw new InputError(`the column "${missing}" is missing; each parameter needs one`);
  return parameters.map((name) => cells.indexOf(name));
}

/** A first column with no name holds row labels, as pandas and R write them, and is passed over. */
function refuseStrayCell({ cells }: Row, header: Row, delimiter: string): void {
  const stray = cells.find((cell, column) => column > 0 && cell !== '' && !header.cells[column]);
  if (stray === undefined) return;
  const remedy =
    delimiter === ','
      ? 'with decimal commas, put semicolons between the cells'
      : 'name its column or remove it';
  throw new InputError(`the cell ${quote(stray)} is under no column's name; ${remedy}`);
}
