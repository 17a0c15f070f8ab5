import { unknownName } from '@ritz/errors';
import { LIMITS } from '../document/limits.ts';
import type { Scanner } from './scanner.ts';

const OBJECTS = ['matrix', 'vector'] as const;
const FORMATS = ['coordinate', 'array'] as const;
const FIELDS = ['real', 'double', 'integer', 'unsigned-integer', 'pattern', 'complex'] as const;
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

export const EXAMPLE_BANNER = '%%MatrixMarket matrix coordinate real general';

export interface Banner {
  readonly object: (typeof OBJECTS)[number];
  readonly format: (typeof FORMATS)[number];
  /** A pattern file has no values: its entries are ones. */
  readonly pattern: boolean;
  /** Entry (j, i) as a multiple of a stored entry (i, j); 0 in a general file. */
  readonly mirror: -1 | 0 | 1;
}

export interface Header extends Banner {
  readonly rows: number;
  readonly columns: number;
  /** How many the file should hold. */
  readonly entries: number;
  readonly sizeLine: number;
  /** What indices count from. Default: 1. */
  readonly firstIndex?: number;
}

/** What other formats' lists of entries would have for a banner. */
export const COORDINATES = { object: 'matrix', format: 'coordinate', pattern: false } as const;

/** Reads up to the first entry. Undefined if no comment before the first number is a banner. */
export function readHeader(scanner: Scanner): Header | undefined {
  let banner: Banner | undefined;
  const hasNumbers = scanner.nextLine(() => (banner ??= readBanner(scanner)));
  if (banner === undefined) return undefined;
  if (!hasNumbers) scanner.fail('the file ends before the line that gives its size');
  return readSize(scanner, banner);
}

function readBanner(scanner: Scanner): Banner | undefined {
  const match = /^(?:%+\s*matrixmarket|%%matrix\s+market)\s(.*)/.exec(
    `${scanner.peekLine().toLowerCase()} `,
  );
  if (!match) return undefined;
  const words = match[1].trim().split(/\s+/);
  if (words.length < 4) scanner.fail(`the banner is incomplete; one is "${EXAMPLE_BANNER}"`);
  const choose = <T extends string>(kind: string, word: string, valid: readonly T[]): T =>
    valid.find((choice) => choice === word) ?? scanner.fail(unknownName(kind, word, valid));
  const object = choose('object', words[0], OBJECTS);
  const format = choose('format', words[1], FORMATS);
  const field = choose('field', words[2], FIELDS);
  const symmetry = choose('symmetry', words[3], SYMMETRIES);
  if (field === 'complex') {
    scanner.fail('complex entries are not supported; export a real matrix');
  }
  const mirror = symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? -1 : 1;
  if (field === 'pattern' && (format === 'array' || mirror < 0)) {
    scanner.fail('a pattern file cannot be an array or skew-symmetric; export its values');
  }
  return { object, format, pattern: field === 'pattern', mirror };
}

export function readCount(scanner: Scanner, noun: 'rows' | 'columns' | 'entries'): number {
  const [least, most] = noun === 'entries' ? [0, LIMITS.entries] : [1, LIMITS.unknowns];
  const count = scanner.readInteger(`the number of ${noun}`);
  if (count < least) {
    scanner.fail(`the header claims ${count} ${noun}; there must be at least ${least}`);
  }
  return withinLimit(scanner, count, noun, most);
}

function withinLimit(scanner: Scanner, count: number, noun: string, most: number): number {
  return count > most
    ? scanner.fail(`the header claims ${count} ${noun}; the limit is ${most}`)
    : count;
}

function readSize(scanner: Scanner, banner: Banner): Header {
  const { object, format, mirror } = banner;
  const rows = readCount(scanner, 'rows');
  const columns = object === 'vector' ? 1 : readCount(scanner, 'columns');
  if (mirror !== 0 && rows !== columns) {
    scanner.fail(`a ${rows} × ${columns} matrix cannot have symmetry; the banner needs "general"`);
  }
  const dense = mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2;
  const entries =
    format === 'array'
      ? withinLimit(scanner, dense, 'entries', LIMITS.entries)
      : readCount(scanner, 'entries');
  if (!scanner.atLineEnd()) {
    scanner.fail(`the size line has too many numbers for a ${object} in ${format} format`);
  }
  return { ...banner, rows, columns, entries, sizeLine: scanner.line };
}
