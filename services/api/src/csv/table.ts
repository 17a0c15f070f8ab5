import { InputError } from '@ritz/errors';
import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS } from '../limits.ts';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly delimiter: string;
  readonly header: Row;
  /** The rows under the header, less the empty ones. */
  readonly rows: readonly Row[];
}

/** In order of preference. A lone column is read as if by semicolons, so a comma stays in its cell. */
const DELIMITERS = [';', '\t', ',', '|'];
/** How far down the header may stand, under titles and notes. */
const HEADER_LINES = 50;
/** With room for an empty line after each point. */
const MOST_LINES = 3 * LIMITS.sweepPoints;

/** Splits delimited text. The header is the first line that names the most of `columns`. */
export function readTable(text: string, label: string, columns: readonly string[]): Table {
  const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n', MOST_LINES + 1);
  if (lines.length > MOST_LINES) {
    throw new InputError(
      `${label}: ${MOST_LINES} lines are over the limit of ${LIMITS.sweepPoints} points; split the sweep`,
    );
  }
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = '';
  const start = findHeader(lines.slice(0, HEADER_LINES), columns);
  if (start < 0) {
    throw new InputError(`${label}: there is no header; start with the line ${columns.join(',')}`);
  }
  // NumPy writes the header as a comment.
  lines[start] = lines[start].replace(/^\s*#/, '');
  const delimiter = declared ?? findDelimiter(lines[start]);
  const body = lines.slice(start);
  const rows = body.some((line) => line.includes('"') || line.includes('#'))
    ? parseRows(body.join('\n'), start, delimiter, label)
    : splitPlainRows(body, start, delimiter);
  return { delimiter, header: rows[0], rows: rows.slice(1) };
}

function findHeader(lines: readonly string[], columns: readonly string[]): number {
  const scores = lines.map((line) => {
    const cells = line.split(/[;\t,|]/).map((cell) => cell.replace(/["#]/g, '').trim());
    if (cells.every((cell) => cell === '')) return -1;
    return columns.filter((column) => cells.includes(column)).length;
  });
  const best = Math.max(0, ...scores);
  return scores.indexOf(best);
}

function findDelimiter(header: string): string {
  // Tabs may be mere padding beside another delimiter.
  const bare = header.replace(/"[^"]*"/g, 'x').replace(/\s*([;,|])\s*/g, '$1');
  return DELIMITERS.find((delimiter) => bare.includes(delimiter)) ?? DELIMITERS[0];
}

/** Several times faster than the parser, which knows of quotes and comments. */
function splitPlainRows(lines: readonly string[], linesBefore: number, delimiter: string): Row[] {
  const rows: Row[] = [];
  lines.forEach((line, k) => addRow(rows, linesBefore + k + 1, line.split(delimiter)));
  return rows;
}

function addRow(rows: Row[], line: number, cells: string[]): void {
  for (let k = 0; k < cells.length; k++) cells[k] = cells[k].trim();
  if (cells.some((cell) => cell !== '')) rows.push({ line, cells });
}

function parseRows(text: string, linesBefore: number, delimiter: string, label: string): Row[] {
  const rows: Row[] = [];
  let linesRead = 0;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      trim: true,
      // With the space, since a spreadsheet's errors, such as #N/A, must not pass for comments.
      comment: '# ',
      comment_no_infix: true,
      on_record: (record: string[], { lines }) => {
        linesRead = lines;
        addRow(rows, linesBefore + lines, record);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = linesBefore + linesRead + 1;
    throw new InputError(
      `${label}, line ${line}: a quote is unclosed or misplaced; mend or remove it`,
    );
  }
  return rows;
}
