import { isUtf8 } from 'node:buffer';
import { InputError, quote } from '@ritz/errors';

const [LINE_FEED, RETURN, SPACE, ZERO] = Buffer.from('\n\r 0');
const LONGEST_WORD = 100;
const LONGEST_LINE = 1000;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a Gmsh file's words and numbers, as text or in binary, and words faults with the place. */
export class Cursor {
  section = '';
  /** Set for a binary file. `sizeBytes` is the width of its counts and node numbers. */
  binary?: { readonly littleEndian: boolean; readonly sizeBytes: number };
  private position = 0;
  private readonly bytes: Buffer;
  private readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    private readonly label: string,
  ) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Empty at the end of the file. */
  word(): string {
    const { bytes } = this;
    const start = this.skipBlanks();
    while (bytes[this.position] > SPACE && this.position - start < LONGEST_WORD) this.position++;
    return bytes.toString('latin1', start, this.position);
  }

  /** Also moves past the line's end, to where binary data starts. */
  restOfLine(): string {
    const { bytes, position: start } = this;
    let end = start;
    while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    this.position = end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    const line = bytes.subarray(start, Math.min(end, start + LONGEST_LINE));
    return new TextDecoder(isUtf8(line) ? 'utf-8' : 'windows-1252').decode(line).trim();
  }

  /** A whole number that is text even in a binary file. */
  textInteger(what: string): number {
    const { bytes } = this;
    const start = this.skipBlanks();
    let [value, end] = [0, start];
    for (; bytes[end] >= ZERO && bytes[end] <= ZERO + 9; end++)
      value = 10 * value + bytes[end] - ZERO;
    if (end > start && bytes[end] <= SPACE) this.position = end;
    else value = this.textNumber(what);
    if (!Number.isSafeInteger(value)) this.fail(`${what} must be a whole number, not ${value}`);
    return value;
  }

  integer(what: string): number {
    if (!this.binary) return this.textInteger(what);
    return this.view.getInt32(this.take(4), this.binary.littleEndian);
  }

  size(what: string): number {
    if (this.binary?.sizeBytes !== 8) return this.integer(what);
    return Number(this.view.getBigUint64(this.take(8), this.binary.littleEndian));
  }

  real(what: string): number {
    if (!this.binary) return this.textNumber(what);
    return this.view.getFloat64(this.take(8), this.binary.littleEndian);
  }

  /** The number of items to come, which is never believed beyond the bytes that are left. */
  count(items: string, value = this.size(`the number of ${items}`)): number {
    if (value < 0) this.fail(`the number of ${items} is ${value}; write the mesh again`);
    if (value > this.bytes.length - this.position) this.truncated(`before its ${value} ${items}`);
    return value;
  }

  endSection(): void {
    const [end, word] = [`$End${this.section}`, this.word()];
    if (word === end) return;
    if (this.position >= this.bytes.length && end.startsWith(word)) this.truncated();
    this.fail(
      `expected ${end} but found ${quote(word)}; the section's count is wrong, so write the mesh again`,
    );
  }

  skipSection(): void {
    const end = this.bytes.indexOf(`$End${this.section}`, this.position, 'latin1');
    this.position = end < 0 ? this.bytes.length : end;
  }

  fail(cause: string): never {
    let line = 1;
    for (let k = 0; k < this.position; k++) if (this.bytes[k] === LINE_FEED) line++;
    const place = this.binary ? `byte ${this.position}` : `line ${line}`;
    throw new InputError(`${this.label}, ${place}: ${cause}`);
  }

  private truncated(detail = 'early'): never {
    this.fail(
      `the file is truncated: $${this.section} ends ${detail}; copy or write the mesh again`,
    );
  }

  private textNumber(what: string): number {
    const word = this.word();
    if (this.position >= this.bytes.length) this.truncated();
    if (DECIMAL.test(word)) return Number(word);
    let hint = '';
    if (word.startsWith('$')) hint = "; the section's count is wrong, so write the mesh again";
    else if (/^[+-]?\d+,\d/.test(word)) hint = '; use a decimal point, not a decimal comma';
    return this.fail(`expected ${what} but found ${quote(word)}${hint}`);
  }

  private take(length: number): number {
    if (this.position + length > this.bytes.length) this.truncated();
    this.position += length;
    return this.position - length;
  }

  private skipBlanks(): number {
    while (this.bytes[this.position] <= SPACE) this.position++;
    return this.position;
  }
}
