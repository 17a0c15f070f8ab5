// How a file of numbers that needs no header is laid out: where it starts, and what its commas mean.
import { InputError, quote } from '@ritz/errors';
import { BLANKS, cellsIfAny, declaredDelimiter, linesOf, TITLE_LINES } from './cells.ts';

export interface ListLayout {
  /** How many lines of titles and names stand above the numbers. */
  readonly skipped: number;
  /** The cells of the last of them. */
  readonly names: readonly string[];
  readonly decimalCommas: boolean;
}

/** A line that starts with a word, other than the words for a missing number. */
const HEADING = /^[\s,;|"]*(?!(?:nan|inf|infinity|n\/?a|null|none)\b)[\p{L}_]/iu;
/** A field that is one number with a decimal comma, or else two numbers. */
const DECIMAL_COMMA = /(?:^|[\s;|])([+−-]?\d+(?:\.\d{3})*,\d+(?:[ed][+-]?\d+)?)(?=[\s;|]|$)/i;
const DECIMAL_POINT = /\.(?!\d{3}\b)/;
const TWO_NUMBERS = /^[+-]?\d+,(0|[1-9]\d*)([ed][+-]?\d+)?$/i;
/** Enough of a line to show its style. */
const LONGEST_SURVEYED = 200;

export function findLayout(pieces: Iterable<string>, label: string): ListLayout {
  let [skipped, header] = [0, ''];
  for (const [line, text] of contentOf(pieces, 0)) {
    if (!/[^\s,;|"]/.test(text)) continue;
    if (line > TITLE_LINES || !HEADING.test(text)) break;
    [skipped, header] = [line, declaredDelimiter(text) ? '' : text];
  }
  const names = header === '' ? [] : cellsIfAny(header, delimiterOf(header, false));
  return { skipped, names, decimalCommas: hasDecimalCommas(pieces, label, skipped, header) };
}

/** `1,5` is two numbers under two names, or in a file that shows a decimal point elsewhere. */
function hasDecimalCommas(
  pieces: Iterable<string>,
  label: string,
  skipped: number,
  header: string,
): boolean {
  if (delimiterOf(header, false) === ',') return false;
  let suspect: { field: string; line: number } | undefined;
  let isTable = header === '';
  for (const [line, text] of contentOf(pieces, skipped)) {
    const start = text.slice(0, LONGEST_SURVEYED).trim();
    const field = DECIMAL_COMMA.exec(start)?.[1];
    if (field !== undefined) suspect ??= { field, line };
    else if (DECIMAL_POINT.test(start)) return false;
    isTable &&= TWO_NUMBERS.test(start);
  }
  if (suspect === undefined || !isTable) return suspect !== undefined;
  throw new InputError(
    `${label}, line ${suspect.line}: ${quote(suspect.field)} may have a decimal comma or be two ` +
      'numbers; use decimal points, or put a line above that names each column',
  );
}

/** The lines after the first `skipped` that have more than a comment, each with its number. */
export function* contentOf(
  pieces: Iterable<string>,
  skipped: number,
): Generator<[line: number, text: string]> {
  let line = 0;
  for (const whole of linesOf(pieces)) {
    // `50%`, `1.#INF` and a spreadsheet's errors, such as `#N/A`, must not pass for comments.
    // Some Windows tools end a file with the character 0x1a.
    const comment = whole.search(/(?<![^\s,;])(?:%|#(?!N\/A|[A-Z/0]+[!?]))|\cZ/);
    const text = comment < 0 ? whole : whole.slice(0, comment);
    if (++line > skipped && text.trim() !== '') yield [line, text];
  }
}

export function delimiterOf(line: string, decimalCommas: boolean): string {
  const bare = line.includes('"') ? line.replace(/"[^"]*"/g, '') : line;
  for (const delimiter of decimalCommas ? ';|\t' : ';|,\t') {
    if (bare.includes(delimiter)) return delimiter;
  }
  return BLANKS;
}
