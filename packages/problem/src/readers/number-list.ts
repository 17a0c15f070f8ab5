import { InputError, quote } from '@ritz/errors';
import { Scanner } from './scanner.ts';

/** The numbers of a file without a header, in reading order. */
export interface NumberList {
  readonly values: Float64Array;
  /** How many are on each line, if that is the same for all lines. */
  readonly width: number | undefined;
}

/** A field that is one number with a decimal comma, or else two whole numbers. */
const DECIMAL_COMMA = /(?:^|[\s;])([+-]?\d+(?:\.\d{3})*,\d+(?:[ed][+-]?\d+)?)(?=[\s;]|$)/i;

/** Reads unpacked text whose numbers are separated by line ends, blanks, commas or semicolons. */
export function readNumberList(text: Uint8Array, label: string): NumberList {
  checkDecimalMark(new Scanner(text, label));
  const scanner = new Scanner(text, label, ',;');
  const values = new Float64Array(scanner.capacity);
  let count = 0;
  const widths = new Set<number>();
  while (scanner.nextLine(() => checkComment(scanner))) {
    const first = count;
    while (!scanner.atLineEnd() && !scanner.skipSeparator()) {
      scanner.readNumber(values, count++, 'a number');
      scanner.skipSeparator();
    }
    // A spreadsheet pads a short or empty row with separators.
    while (scanner.skipSeparator());
    if (!scanner.atLineEnd())
      scanner.fail('a value is missing before a separator; write 0 for zero');
    if (count > first) widths.add(count - first);
  }
  if (count === 0) throw new InputError(`${label}: the file has no numbers`);
  return { values: values.slice(0, count), width: widths.size === 1 ? [...widths][0] : undefined };
}

/** A spreadsheet's failed cell looks like a comment. */
function checkComment(scanner: Scanner): void {
  const cell = /^#(N\/A|[A-Z/0]+[!?])/.exec(scanner.peekLine());
  if (cell) scanner.fail(`${quote(cell[0])} is a spreadsheet's error, not a number; mend the cell`);
}

/** `1,5` is two numbers only in a file that shows elsewhere that its decimal mark is a point. */
function checkDecimalMark(scanner: Scanner): void {
  let suspect: { field: string; line: number } | undefined;
  for (; scanner.nextLine(); scanner.skipLine()) {
    const [line] = scanner.peekLine().split(/[%#]/);
    const field = DECIMAL_COMMA.exec(line)?.[1];
    if (field !== undefined) suspect ??= { field, line: scanner.line };
    else if (/\.(?!\d{3}\b)/.test(line)) return;
  }
  if (suspect === undefined) return;
  scanner.fail(
    `${quote(suspect.field)} may have a decimal comma or be two numbers; ` +
      'use decimal points, or put a space after each comma that separates',
    suspect.line,
  );
}
