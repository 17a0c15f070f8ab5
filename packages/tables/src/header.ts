import { InputError, nearestName, quote } from '@ritz/errors';
import { BLANKS, cellsIfAny, declaredDelimiter } from './cells.ts';

export interface Header {
  /** Counted from 1. */
  readonly line: number;
  readonly delimiter: string;
  readonly cells: readonly string[];
}

/** In order of preference. A lone column is read as if by semicolons, so a comma stays in its cell. */
const DELIMITERS = [';', '\t', ',', '|', BLANKS];
/** NumPy writes the header as a comment. */
const COMMENT_MARK = /^ *[#%] *(?=["\p{L}_])/u;
/** What a name with a unit after it counts for. A line that has the name alone comes first. */
const WITH_UNIT = 0.999;

/** The first of `lines` that holds the most of `names`, split by the delimiter that shows them. */
export function findHeader(lines: readonly string[], names: readonly string[]): Header | undefined {
  const declared = declaredDelimiter(lines[0] ?? '');
  let best: { header: Header; score: number } | undefined;
  for (let k = declared ? 1 : 0; k < lines.length; k++) {
    if (!/[^\s;,|"#]/.test(lines[k])) continue;
    for (const delimiter of declared ?? DELIMITERS) {
      const cells = cellsIfAny(lines[k].replace(COMMENT_MARK, ''), delimiter);
      const folded = new Set(cells.map((cell) => cell.toLowerCase()));
      const bare = new Set([...folded].map((cell) => splitUnit(cell).name));
      const worth = (name: string): number =>
        folded.has(name) ? 1 : bare.has(name) ? WITH_UNIT : 0;
      const found = names.reduce((sum, name) => sum + worth(name.toLowerCase()), 0);
      // A title may mention the names too, so words between blanks count for less, the more they are.
      const score = delimiter === BLANKS ? found - 1 + 1 / (1 + cells.length) : found;
      if (score > (best?.score ?? -1)) best = { header: { line: k + 1, delimiter, cells }, score };
    }
  }
  return best?.header;
}

/** The place of each name in the header. Case counts only where it tells two columns apart. */
export function findColumns({ cells }: Header, names: readonly string[]): number[] {
  const others = cells.filter((cell) => !names.includes(cell));
  return names.map((name) => {
    const folded = name.toLowerCase();
    const alike = names.filter((other) => other.toLowerCase() === folded).length;
    const found =
      cells.includes(name) || alike > 1
        ? cells.filter((cell) => cell === name)
        : others.filter((cell) => cell.toLowerCase() === folded);
    if (found.length > 1) throw new InputError(`two columns are named "${name}"`);
    if (found.length === 1) return cells.indexOf(found[0]);
    if (/^[\s,;]*"?[+-]?[.,]?\d/.test(cells[0]) && others.length === cells.length) {
      throw new InputError(`there is no header; put the line ${names.join(',')} above it`);
    }
    const near = others.find((cell) => resembles(cell, name));
    const units =
      near && splitUnit(near).unit !== undefined
        ? "Ritz converts no units, so see that its numbers are in the model's, and give"
        : 'Give';
    const remedy = near ? `is ${quote(near)} meant? ${units} it just that name` : 'add it';
    throw new InputError(`the column "${name}" is missing; ${remedy}`);
  });
}

/** Whether a heading is the name in another case, misspelt, or with a unit after it. */
export function resembles(cell: string, name: string): boolean {
  const word = cell.split(/[([]/, 1)[0].trim();
  return word.toLowerCase() === name.toLowerCase() || nearestName(word, [name]) !== undefined;
}

/** The parts of a heading such as `power (W)` or `inlet [°C]`. */
export function splitUnit(cell: string): { name: string; unit?: string } {
  const at = cell.search(/[([]/);
  if (at < 1 || !/[)\]]$/.test(cell)) return { name: cell };
  // A bracket that closes earlier, as in `a (m),b (m)`, shows a line that is not yet split.
  for (let k = at, depth = 0; k < cell.length - 1; k++) {
    depth += Number('(['.includes(cell[k])) - Number(')]'.includes(cell[k]));
    if (depth === 0) return { name: cell };
  }
  return { name: cell.slice(0, at).trim(), unit: cell.slice(at + 1, -1).trim() };
}

/** In any case, and with any unit but that of `t (s)`, which is a log's time and no thickness. */
export function isHeadingOf(cell: string, name: string): boolean {
  return splitUnit(cell).name.toLowerCase() === name.toLowerCase() && !/^t *[([]s[)\]]$/.test(cell);
}
