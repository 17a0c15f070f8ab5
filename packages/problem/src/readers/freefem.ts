// What FreeFEM writes for `file << A`: its Morse form, and from version 4 also its COO form.
import type { SparseMatrix } from '@ritz/linalg';
import { COORDINATES, readCount, type Header } from './market-header.ts';
import { readEntries } from './matrix-market.ts';
import { Scanner } from './scanner.ts';

const TITLE = /^#\s*(?:Sparse Matrix|HashMatrix Matrix)\s*\((Morse|COO)\)/i;

/** Reads unpacked text. Undefined if no comment before the first number is FreeFEM's title. */
export function readFreeFem(text: Uint8Array, label: string): SparseMatrix | undefined {
  const scanner = new Scanner(text, label);
  let form: string | undefined;
  const hasNumbers = scanner.nextLine(() => (form ??= TITLE.exec(scanner.peekLine())?.[1]));
  if (form === undefined) return undefined;
  if (!hasNumbers) scanner.fail('the file ends before the line that gives its size');
  return readEntries(scanner, readSize(scanner, form.toUpperCase() === 'COO'));
}

/** Morse has `n m half nnz`. COO has `n m nnz half fortran` and some states, and counts from `fortran`. */
function readSize(scanner: Scanner, isCoo: boolean): Header {
  const flag = (name: string, most: number): number => {
    const value = scanner.readInteger(`the flag "${name}"`);
    if (value >= 0 && value <= most) return value;
    return scanner.fail(
      `the flag "${name}" is ${value}, which FreeFEM does not write; export again`,
    );
  };
  const [rows, columns] = [readCount(scanner, 'rows'), readCount(scanner, 'columns')];
  const early = isCoo ? readCount(scanner, 'entries') : undefined;
  const mirror = flag('half', 2) > 0 ? 1 : 0;
  const entries = early ?? readCount(scanner, 'entries');
  const firstIndex = isCoo ? flag('fortran', 1) : 1;
  if (mirror !== 0 && rows !== columns) scanner.fail(`a ${rows} × ${columns} matrix has no half`);
  if (!isCoo && !scanner.atLineEnd()) scanner.fail('the size line of a Morse matrix has 4 numbers');
  scanner.skipLine();
  return { ...COORDINATES, mirror, rows, columns, entries, firstIndex, sizeLine: scanner.line };
}
