// Text to lines, and lines to cells.
import { InputError, unlessRefused } from '@ritz/errors';

/** As a delimiter, this stands for any run of spaces and tabs. */
export const BLANKS = ' ';
/** How far down a table may start, under titles and notes. */
export const TITLE_LINES = 50;
/** A little more than a spreadsheet has. */
export const MOST_COLUMNS = 20_000;

/** The lines of a text, which may come in pieces that each end with a line. */
export function* linesOf(pieces: Iterable<string>): Generator<string, undefined> {
  for (const piece of pieces) {
    const text = piece.includes('\r') ? piece.replace(/\r\n?/g, '\n') : piece;
    for (let start = 0, end; start < text.length; start = end + 1) {
      end = text.indexOf('\n', start);
      if (end < 0) end = text.length;
      yield text.slice(start, end);
    }
  }
}

/** The delimiter that a first line such as `sep=;` declares, as Excel allows. */
export function declaredDelimiter(line: string): string | undefined {
  return /^"?sep=(.)"?[\s,;]*$/i.exec(line)?.[1];
}

/**
 * The cells of a line, unquoted and trimmed. A quoted cell may go on in the lines that `nextLine`
 * gives. A quote inside a cell that is not quoted, as in `5" pipe`, is part of its text.
 */
export function splitCells(
  line: string,
  delimiter: string,
  most = MOST_COLUMNS,
  nextLine: () => string | undefined = () => undefined,
): string[] {
  let cells: string[];
  if (line.includes('"')) cells = splitQuoted(line, delimiter, most, nextLine);
  else if (delimiter === BLANKS) cells = line.trim().split(/[ \t\v\f]+/, most + 1);
  else cells = line.split(delimiter, most + 1);
  if (cells.length > most) throw new InputError(`the line has more than ${most} cells`);
  for (let k = 0; k < cells.length; k++) cells[k] = cells[k].trim();
  return cells;
}

/** As `splitCells`, for a line that may be a title, which need not follow the rules for quotes. */
export function cellsIfAny(line: string, delimiter: string): string[] {
  return unlessRefused(() => splitCells(line, delimiter)) ?? [];
}

function splitQuoted(
  line: string,
  delimiter: string,
  most: number,
  nextLine: () => string | undefined,
): string[] {
  const cells: string[] = [];
  let text = line;
  let at = 0;
  const atBlank = (): boolean => at < text.length && text[at].trim() === '';
  const atCellEnd = (): boolean =>
    at === text.length || (delimiter === BLANKS ? atBlank() : text[at] === delimiter);
  const quoted = (): string => {
    let cell = '';
    for (at++; ;) {
      const end = text.indexOf('"', at);
      if (end < 0) {
        cell += `${text.slice(at)}\n`;
        const next = nextLine();
        if (next === undefined) throw misplacedQuote();
        [text, at] = [next, 0];
      } else {
        cell += text.slice(at, end);
        at = end + 1;
        if (text[at] !== '"') return cell;
        cell += text[at++];
      }
    }
  };
  do {
    while (atBlank() && (delimiter === BLANKS || !atCellEnd())) at++;
    if (delimiter === BLANKS && at === text.length) break;
    const start = at;
    const inQuotes = text[at] === '"' ? quoted() : undefined;
    for (; !atCellEnd(); at++) if (inQuotes !== undefined && !atBlank()) throw misplacedQuote();
    cells.push(inQuotes ?? text.slice(start, at));
  } while (at++ < text.length && cells.length <= most);
  return cells;
}

function misplacedQuote(): InputError {
  return new InputError('a quote is unclosed or misplaced; mend or remove it');
}
