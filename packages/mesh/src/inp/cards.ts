// The syntax of Abaqus and CalculiX input: a keyword line with options, and then rows of data.
import { InputError, quote } from '@ritz/errors';
import { piecesOf, unpackText } from '@ritz/text';

/** Gives the file that a deck names in `INPUT=`, if it was supplied. */
export type Includer = (name: string) => Uint8Array | undefined;

const MOST_CARDS = 1_000_000;
const DEEPEST_INCLUDE = 15;
const LONGEST_LINE = 100_000;
const KEYWORD_LINE = /^\s*\*(?!\*)/;
/** A comma may also end a keyword line that data follow, so the next must look like options. */
const MORE_OPTIONS = /^\s*([a-z][a-z ]*=|(generate|internal|unsorted)\s*(,|$))/i;
/** The keywords whose `INPUT` is read. The document's reader looks for the same ones. */
const WITH_INPUT = ['INCLUDE', 'NODE', 'ELEMENT', 'NSET', 'ELSET'];
const FIELD = /((?:"[^"]*"|[^,])*)(?:,|$)/gy;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A line of a file, cut at its commas. */
export class Row {
  readonly fields: string[];

  constructor(
    text: string,
    private readonly label: string,
    private readonly line: number,
  ) {
    if (text.length > LONGEST_LINE) this.fail(`a line has over ${LONGEST_LINE} characters`);
    const parts = text.includes('"')
      ? [...text.matchAll(FIELD)].map(([, field]) => field.replaceAll('"', ''))
      : text.split(',');
    this.fields = parts.map((field) => field.trim());
    while (this.fields.at(-1) === '') this.fields.pop();
  }

  /** An empty field is 0. */
  real(index: number, what: string): number {
    const field = this.fields[index] || '0';
    const value = DECIMAL.test(field) ? Number(field.replace(/d/i, 'e')) : NaN;
    return Number.isFinite(value) ? value : this.unexpected(field, what);
  }

  integer(index: number, what: string): number {
    const field = this.fields[index] ?? '';
    return isNumber(field) ? Number(field) : this.unexpected(field, what);
  }

  fail(cause: string): never {
    throw new InputError(`${this.label}, line ${this.line}: ${cause}`);
  }

  private unexpected(field: string, what: string): never {
    let hint = '';
    if (field.startsWith('<')) hint = '; *PARAMETER is not read, so write the number';
    else if (/\d[\s;]+[-\d]/.test(field)) hint = '; put commas between the numbers';
    this.fail(`expected ${what} but found ${quote(field)}${hint}`);
  }
}

export function isNumber(field: string): boolean {
  return /^\+?\d{1,15}$/.test(field);
}

export class Card {
  /** In capitals and without blanks, as the options' names are. */
  readonly keyword: string;
  readonly options = new Map<string, string>();
  /** Its length as text. */
  size: number;
  private readonly runs: { text: string; label: string; line: number }[] = [];

  constructor(readonly head: Row) {
    const [keyword, ...options] = head.fields;
    const plain = (word: string): string => word.replace(/\s/g, '').toUpperCase();
    this.keyword = plain(keyword).slice(1);
    for (const [name, ...value] of options.map((option) => option.split('='))) {
      this.options.set(plain(name), value.join('=').trim().normalize('NFC'));
    }
    this.size = head.fields.join().length;
  }

  /** An option that it must have. */
  option(name: string): string {
    return this.options.get(name) || this.head.fail(`*${this.keyword} needs ${name}=`);
  }

  addData(lines: string[], label: string, line: number): void {
    const text = lines.join('\n');
    this.runs.push({ text, label, line });
    this.size += text.length;
  }

  *rows(): Generator<Row> {
    for (const { text, label, line } of this.runs) {
      for (const [k, own] of text.split('\n').entries()) {
        const row = own.trimStart().startsWith('**') ? undefined : new Row(own, label, line + k);
        if (row?.fields.length) yield row;
      }
    }
  }
}

/** The cards of an unpacked file. An included file stands in place of its `*INCLUDE` line. */
export function readCards(
  bytes: Uint8Array,
  label: string,
  mostBytes: number,
  include: Includer,
): Card[] {
  const cards: Card[] = [];
  let [size, count] = [bytes.length, 0];

  const begin = (card: Card, chain: readonly string[]): void => {
    const { head, keyword, options } = card;
    if (++count > MOST_CARDS) head.fail(`there are over ${MOST_CARDS} keyword lines`);
    if (keyword !== 'INCLUDE') cards.push(card);
    if (keyword !== 'INCLUDE' && !(WITH_INPUT.includes(keyword) && options.has('INPUT'))) return;
    const name = card.option('INPUT');
    if (chain.includes(name)) head.fail(`${quote(name)} includes itself`);
    if (chain.length > DEEPEST_INCLUDE) head.fail(`includes are over ${DEEPEST_INCLUDE} deep`);
    const packed = include(name) ?? head.fail(`the included file ${quote(name)} was not supplied`);
    const text = unpackText(packed, name, mostBytes);
    size += text.length;
    if (size > mostBytes) head.fail(overLimit(mostBytes));
    read(text, [...chain, name]);
  };

  const read = (text: Uint8Array, chain: readonly string[]): void => {
    const own = chain.at(-1)!;
    let line = 1;
    let open: { text: string; line: number } | undefined;
    const close = (): void => {
      if (open) begin(new Card(new Row(open.text, own, open.line)), chain);
      open = undefined;
    };
    for (const piece of piecesOf(text, own)) {
      // 0x1a is the end-of-file mark that some Windows tools append.
      const lines = piece.replaceAll('\x1a', '').split(/\r\n?|\n/);
      if (lines.at(-1) === '') lines.pop();
      let start = 0;
      const flush = (end: number): void => {
        if (end > start) cards.at(-1)?.addData(lines.slice(start, end), own, line + start);
        start = end + 1;
      };
      lines.forEach((content, k) => {
        if (open?.text.endsWith(',') && MORE_OPTIONS.test(content)) {
          open.text += content.trim();
          start = k + 1;
          if (open.text.length > LONGEST_LINE) close();
          return;
        }
        close();
        if (!KEYWORD_LINE.test(content)) return;
        flush(k);
        open = { text: content.trim(), line: line + k };
      });
      flush(lines.length);
      line += lines.length;
    }
    close();
  };

  read(bytes, [label]);
  return cards;
}

export function overLimit(bytes: number): string {
  return `with its includes and instances written out, the file is over the limit of ${bytes / 2 ** 20} MiB`;
}
