// The format of Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design".
import { quote } from '@ritz/errors';
import type { SparseMatrix } from '@ritz/linalg';
import { EntryList } from './entry-list.ts';
import { readHeader, type Header } from './market-header.ts';
import { Scanner } from './scanner.ts';

/**
 * Reads unpacked text, summing repeated entries and dropping stored zeros. A `vector` is a matrix
 * of one column. Undefined if the text has no Matrix Market banner.
 */
export function readMatrixMarket(text: Uint8Array, label: string): SparseMatrix | undefined {
  const scanner = new Scanner(text, label);
  const header = readHeader(scanner);
  return header && readEntries(scanner, header);
}

/** Reads all that follows a header. */
export function readEntries(scanner: Scanner, header: Header): SparseMatrix {
  const entries = new EntryList(scanner, header);
  if (header.format === 'array') readArray(scanner, header, entries);
  else readCoordinates(scanner, header, entries);
  if (scanner.nextLine()) {
    const triangle = header.format === 'array' && header.mirror !== 0 ? ' (one triangle)' : '';
    scanner.fail(
      `there are more entries than the ${header.entries}${triangle} that the header on line ` +
        `${header.sizeLine} gives; correct the header or export the file again`,
    );
  }
  return entries.toMatrix();
}

function readCoordinates(scanner: Scanner, header: Header, entries: EntryList): void {
  const { object, pattern, rows, columns, firstIndex = 1 } = header;
  for (let k = 0; k < header.entries; k++) {
    if (!scanner.nextLine()) tooFew(scanner, header, k);
    const i = readIndex(scanner, 'a row index', rows, firstIndex);
    const j = object === 'vector' ? 0 : readIndex(scanner, 'a column index', columns, firstIndex);
    entries.read(i, j);
    if (!scanner.atLineEnd()) {
      const rule = pattern
        ? 'a pattern file has no values; write "real" in the banner'
        : 'a line holds one real entry, and complex ones are not supported';
      scanner.fail(`${quote(scanner.peekLine())} is left over: ${rule}`);
    }
  }
}

/** Values go down each column; with symmetry, from the diagonal or from just below it. */
function readArray(scanner: Scanner, header: Header, entries: EntryList): void {
  const { rows, columns, mirror } = header;
  let count = 0;
  for (let j = 0; j < columns; j++) {
    for (let i = mirror === 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++, count++) {
      if (!scanner.nextLine()) tooFew(scanner, header, count);
      entries.read(i, j);
      // Several values on a line may well be a row, and would be read as the transpose.
      if (rows > 1 && columns > 1 && !scanner.atLineEnd()) {
        scanner.fail('an array must have one value on each line, column after column');
      }
    }
  }
}

function readIndex(scanner: Scanner, what: string, size: number, first: number): number {
  const index = scanner.readInteger(what);
  if (index === 0 && first === 1) {
    scanner.fail(`${what} is 0, but indices count from 1; add 1 to zero-based indices`);
  }
  if (index < 0 || index >= size + first) {
    scanner.fail(
      `${what} is ${index}, outside the header's range of ${first} to ${size + first - 1}`,
    );
  }
  return index - first;
}

function tooFew(scanner: Scanner, header: Header, count: number): never {
  scanner.fail(
    `the header gives ${header.entries} entries but the file has only ${count}; ` +
      'it may be truncated, so copy or export it again',
    header.sizeLine,
  );
}
