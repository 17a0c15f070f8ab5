// What CalculiX writes for SOLVER=MATRIXSTORAGE: upper triangles with no header, and a list of unknowns.
import { InputError } from '@ritz/errors';
import type { SparseMatrix } from '@ritz/linalg';
import { LIMITS } from '../document/limits.ts';
import { COORDINATES } from './market-header.ts';
import { readEntries } from './matrix-market.ts';
import { Scanner } from './scanner.ts';

const MATRIX_NAME = /\.(sti|mas|con|sph)(\.gz)?$/i;
/** It writes every value with 14 digits. */
const FIRST_ENTRY = /^1\s+1\s+-?\d\.\d{13}e[+-]\d+\s*$/i;

/** Reads unpacked text. Undefined unless its name or its first line is as CalculiX makes them. */
export function readCalculix(text: Uint8Array, label: string): SparseMatrix | undefined {
  const scanner = new Scanner(text, label);
  if (!scanner.nextLine()) return undefined;
  if (!MATRIX_NAME.test(label) && !FIRST_ENTRY.test(scanner.peekLine())) return undefined;
  let [size, lastRow, entries] = [0, 0, 0];
  do {
    const [i, j] = [scanner.readInteger('a row index'), scanner.readInteger('a column index')];
    if (i > j) {
      scanner.fail(
        `entry (${i}, ${j}) is below the diagonal, but CalculiX writes only the upper triangle; ` +
          'give any other matrix as a Matrix Market file',
      );
    }
    if (j > LIMITS.unknowns) scanner.fail(`${j} is over the limit of ${LIMITS.unknowns} unknowns`);
    if (++entries > LIMITS.entries)
      scanner.fail(`this passes the limit of ${LIMITS.entries} entries`);
    size = Math.max(size, j);
    lastRow = Math.max(lastRow, i);
    scanner.skipLine();
  } while (scanner.nextLine());
  if (lastRow < size || size < 1) {
    scanner.fail(
      `the file ends before entry (${size}, ${size}); it is truncated, so copy it again`,
    );
  }
  const header = { ...COORDINATES, rows: size, columns: size, entries, sizeLine: 1 };
  return readEntries(new Scanner(text, label), { ...header, mirror: 1 });
}

export function isDofList(text: Uint8Array, label: string): boolean {
  const scanner = new Scanner(text, label);
  return (
    /\.dof(\.gz)?$/i.test(label) && scanner.nextLine() && /^\d+\.\d\s*$/.test(scanner.peekLine())
  );
}

/** The unknowns of a `.dof` file, which has `node.direction` for each, as 10 · node + direction. */
export function readDofs(text: Uint8Array, label: string): number[] {
  const scanner = new Scanner(text, label);
  const value = new Float64Array(1);
  const dofs: number[] = [];
  while (scanner.nextLine()) {
    scanner.readNumber(value, 0, 'node.direction');
    const dof = Math.round(10 * value[0]);
    if (dof < 10 || dof / 10 !== value[0] || !scanner.atLineEnd()) {
      scanner.fail('each line of a .dof file is node.direction, such as 12.3');
    }
    if (dofs.push(dof) > LIMITS.unknowns) {
      scanner.fail(`this passes the limit of ${LIMITS.unknowns} unknowns`);
    }
  }
  return dofs;
}

/** 1 at the unknowns of one direction, at some nodes or at all, and 0 elsewhere. */
export function pickDofs(
  dofs: readonly number[],
  label: string,
  direction: number,
  nodes?: readonly number[],
): Float64Array {
  const wanted = nodes && new Set(nodes.map((node) => 10 * node + direction));
  const vector = Float64Array.from(dofs, (dof) =>
    Number(wanted ? wanted.delete(dof) : dof % 10 === direction),
  );
  const [missing] = wanted ?? [];
  if (missing === undefined && vector.includes(1)) return vector;
  const where = missing === undefined ? 'any node' : `node ${Math.floor(missing / 10)}`;
  throw new InputError(
    `${label} has no unknown in direction ${direction} at ${where}; CalculiX leaves out those ` +
      'that *BOUNDARY or an equation holds',
  );
}
