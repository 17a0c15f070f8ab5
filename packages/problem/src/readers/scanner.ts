import { InputError, quote } from '@ritz/errors';
import { scanDecimal } from './decimal.ts';

const [LINE_FEED, RETURN, QUOTE, ZERO] = Buffer.from('\n\r"0');
/** Enough of a line or word to recognise it and to quote it. */
const LONGEST_PEEKED = 200;
/** Up to this many digits fit a 32-bit integer, and are read the quick way. */
const SHORT_INTEGER = 9;

const BLANK = 1;
const BREAK = 2;
const COMMENT = 3;
const OTHER = 0;

/** Reads a text of numbers line by line, and words faults with the file's name and the line. */
export class Scanner {
  line = 1;
  private position = 0;
  private readonly kinds = new Uint8Array(256);
  private readonly scratch = new Float64Array(1);

  constructor(
    private readonly bytes: Uint8Array,
    readonly label: string,
  ) {
    // 0x1a is the end-of-file mark that some Windows tools append.
    const classes = { [BLANK]: ' \t\v\f\x1a', [BREAK]: '\n\r', [COMMENT]: '%#' };
    for (const [kind, characters] of Object.entries(classes)) {
      for (const byte of Buffer.from(characters)) this.kinds[byte] = Number(kind);
    }
  }

  /** No more numbers than this are left: each takes a digit and a blank. */
  get capacity(): number {
    return Math.ceil((this.bytes.length - this.position) / 2);
  }

  /** Moves past empty lines and comments, which `onComment` sees first. False at the text's end. */
  nextLine(onComment?: () => void): boolean {
    const { bytes } = this;
    for (;;) {
      const kind = this.skipBlanks();
      if (this.position === bytes.length) return false;
      if (kind === BREAK) {
        const byte = bytes[this.position++];
        if (byte !== RETURN || bytes[this.position] !== LINE_FEED) this.line++;
      } else if (kind === COMMENT) {
        onComment?.();
        this.skipLine();
      } else return true;
    }
  }

  /** Moves to the end of this line. */
  skipLine(): void {
    const { bytes, kinds } = this;
    while (this.position < bytes.length && kinds[bytes[this.position]] !== BREAK) this.position++;
  }

  atLineEnd(): boolean {
    const kind = this.skipBlanks();
    return kind === BREAK || kind === COMMENT;
  }

  /** Stores the line's next number, which must be finite and may be quoted. `what` names it in messages. */
  readNumber(target: Float64Array, index: number, what: string): void {
    if (this.atLineEnd()) this.fail(`the line ends where ${what} should be`);
    const { bytes, position } = this;
    const quotes = bytes[position] === QUOTE ? 1 : 0;
    const end = scanDecimal(bytes, position + quotes, target, index);
    const whole =
      end > position + quotes &&
      (quotes === 0 || bytes[end] === QUOTE) &&
      this.endsWord(end + quotes);
    if (!whole || !Number.isFinite(target[index])) this.notANumber(what);
    this.position = end + quotes;
  }

  /** Also takes `3.000e+00`, as tools write a table's every column in one format. */
  readInteger(what: string): number {
    this.skipBlanks();
    const { bytes, position } = this;
    const last = Math.min(position + SHORT_INTEGER, bytes.length);
    let short = 0;
    let end = position;
    for (; end < last && bytes[end] >= ZERO && bytes[end] <= ZERO + 9; end++) {
      short = 10 * short + bytes[end] - ZERO;
    }
    if (end > position && this.endsWord(end)) {
      this.position = end;
      return short;
    }
    this.readNumber(this.scratch, 0, what);
    const value = this.scratch[0];
    if (!Number.isInteger(value)) this.fail(`${what} must be a whole number, not ${value}`);
    return value;
  }

  /** The rest of the line, or the start of it if it is long. */
  peekLine(): string {
    const rest = this.bytes.subarray(this.position, this.position + LONGEST_PEEKED);
    return new TextDecoder().decode(rest).split(/[\r\n]/)[0];
  }

  fail(cause: string, line = this.line): never {
    throw new InputError(`${this.label}, line ${line}: ${cause}`);
  }

  /** Gives the kind of the byte that it stops at. The text's end is a line's end. */
  private skipBlanks(): number {
    const { bytes, kinds } = this;
    for (; this.position < bytes.length; this.position++) {
      const kind = kinds[bytes[this.position]];
      if (kind !== BLANK) return kind;
    }
    return BREAK;
  }

  /** A comment needs a blank before it, or `50%` and `1.#INF` would pass for numbers. */
  private endsWord(place: number): boolean {
    if (place === this.bytes.length) return true;
    const kind = this.kinds[this.bytes[place]];
    return kind !== OTHER && kind !== COMMENT;
  }

  private notANumber(what: string): never {
    const [word] = this.peekLine().split(/[ \t]/);
    const found = quote(word);
    if (/^[+-]?(nan|inf|\d\.#|[\d.]+[ed]\+?\d+([,;]|$))/i.test(word)) {
      this.fail(`${found} is not a finite number; check the code that wrote the file`);
    }
    if (/^\(?[+-]?[\d.][\d.e+-]*[ij]\b/i.test(word)) {
      this.fail(`${found} is complex; only real numbers are supported`);
    }
    let hint = '';
    if (/[^ -~]/.test(word)) hint = '; it has a character that is not plain ASCII';
    else if (/^"?[+-]?[\d.]+,/.test(word)) {
      hint = '; use a decimal point, not a decimal comma, and spaces between numbers';
    }
    this.fail(`expected ${what} but found ${found}${hint}`);
  }
}
