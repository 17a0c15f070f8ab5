import { InputError, quote } from '@ritz/errors';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/;
/** As programs write them, and with no doubt: `1.234` is not among these. */
const COMMON = /^-?(?:\d+|0\.\d+|\d+\.(?:\d{4,}|\d\d?))(?:e[+-]?\d\d?)?$/;
/** `1,234` or `1.234`: a little over one, or a thousand times that. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?$/;

/**
 * The marks that a table uses for decimals, going by the cells that leave no doubt. If none has a
 * mark, a point is decimal, and so is a comma where semicolons part the cells.
 */
export function findDecimalMarks(cells: Iterable<string>, delimiter: string): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    if (AMBIGUOUS.test(cell)) continue;
    const mark = /[.,]/.exec(ungroup(cell))?.[0];
    if (mark) marks.add(mark as DecimalMark);
  }
  return marks.size > 0 ? marks : new Set(delimiter === ';' ? ['.', ','] : ['.']);
}

/** A number as spreadsheets write them. What could mean two numbers is refused. */
export function readNumber(cell: string, marks: () => ReadonlySet<DecimalMark>): number {
  const common = COMMON.test(cell) ? Number(cell) : NaN;
  if (Number.isFinite(common)) return common;
  if (cell === '') throw new InputError('the cell is empty; give it a number');
  const ambiguous = AMBIGUOUS.test(cell);
  if (ambiguous && !marks().has(cell.includes(',') ? ',' : '.')) {
    const thousands = cell.replace(/[.,]/, '');
    throw new InputError(
      `${quote(cell)} could be a fraction or ${thousands}; ` +
        `write ${thousands}e-3 or ${thousands}, whichever is meant`,
    );
  }
  const plain = (ambiguous ? cell : ungroup(cell)).replace(',', '.').replace(/[dDE]/, 'e');
  const value = PLAIN.test(plain) ? Number(plain) : NaN;
  if (!Number.isFinite(value)) throw new InputError(`${quote(cell)} is not a finite number`);
  return value;
}

/** Takes out the separators of thousands. */
function ungroup(cell: string): string {
  const [, whole, , fraction = ''] = GROUPED.exec(cell) ?? [];
  return whole === undefined ? cell : whole.replace(/[^\d+-]/g, '') + fraction;
}
