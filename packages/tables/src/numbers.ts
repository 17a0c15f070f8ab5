import { InputError, quote } from '@ritz/errors';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/;
/** As programs write them, and with no doubt: `1.234` is not among these. */
const COMMON = /^-?(?:\d+|0\.\d+|\d+\.(?:\d{4,}|\d\d?))(?:[eE][+-]?\d\d?)?$/;
/** `1,234` or `1.234`: a little over one, or a thousand times that. */
const AMBIGUOUS = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+−-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3}){0,9})(?!\2)([.,]\d+)?$/;
/** Fortran leaves out the letter before an exponent of three digits: `1.0-100`. */
const BARE_EXPONENT = /^([+-]?\d*\.\d*)([+-]\d{3})$/;

/**
 * Reads the cells of one table as finite numbers, however a program or a spreadsheet wrote them.
 * Whether `1,234` is a fraction goes by those of `allCells` that leave no doubt. If none has a mark,
 * a point is decimal, and so is a comma if `commaByDefault`. What could mean two numbers is refused.
 */
export function numberReader(
  allCells: () => Iterable<string>,
  commaByDefault: boolean,
): (cell: string) => number {
  let marks: Set<string> | undefined;
  return (cell) => {
    const common = COMMON.test(cell) ? Number(cell) : NaN;
    if (Number.isFinite(common)) return common;
    const ambiguous = AMBIGUOUS.test(cell);
    if (ambiguous) {
      marks ??= findDecimalMarks(allCells()) ?? new Set(commaByDefault ? '.,' : '.');
      if (!marks.has(cell.includes(',') ? ',' : '.')) throw twoMeanings(cell);
    }
    const plain = (ambiguous ? cell : ungroup(cell))
      .replaceAll('−', '-')
      .replace(',', '.')
      .replace(/[dDE]/, 'e')
      .replace(BARE_EXPONENT, '$1e$2');
    const value = PLAIN.test(plain) ? Number(plain) : NaN;
    if (!Number.isFinite(value)) throw new InputError(whyNoNumber(cell));
    return value;
  };
}

function findDecimalMarks(cells: Iterable<string>): Set<string> | undefined {
  const marks = new Set<string>();
  for (const cell of cells) {
    const mark = AMBIGUOUS.test(cell) ? undefined : /[.,]/.exec(ungroup(cell))?.[0];
    if (mark) marks.add(mark);
  }
  return marks.size > 0 ? marks : undefined;
}

/** Takes out the separators of thousands. */
function ungroup(cell: string): string {
  const [, whole, , fraction = ''] = GROUPED.exec(cell) ?? [];
  return whole === undefined ? cell : whole.replace(/[^\d+−-]/g, '') + fraction;
}

function twoMeanings(cell: string): InputError {
  const thousands = cell.replace(/[.,]/, '');
  return new InputError(
    `${quote(cell)} could be a fraction or ${thousands}; ` +
      `write ${thousands}e-3 or ${thousands}, whichever is meant`,
  );
}

function whyNoNumber(cell: string): string {
  if (cell === '') return 'the cell is empty; give it a number';
  if (cell.startsWith('#')) return `${quote(cell)} is a spreadsheet's error; mend the cell`;
  if (/^\(?[+-]?[\d.][\d.e+-]*[ij]\b/i.test(cell)) {
    return `${quote(cell)} is complex; only real numbers are supported`;
  }
  return `${quote(cell)} is not a finite number`;
}
