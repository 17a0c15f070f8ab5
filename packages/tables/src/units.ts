// Headings such as "power (W)" and "inlet [°C]", as loggers and spreadsheets write them.
import { headerOf } from './columns.ts';
import { splitUnit } from './header.ts';

export interface Labelled {
  readonly name: string;
  readonly unit?: string;
}

/** The table without the units in its header that are the model's own. Any other stays, to be refused. */
export function withoutUnits(
  text: string,
  wanted: readonly Labelled[],
  ignored: readonly string[] = [],
): string {
  const header = headerOf(
    text,
    wanted.map(({ name }) => name),
  );
  if (header === undefined) return text;
  const { line, delimiter, cells } = header;
  const bare = cells.map((cell) => {
    const { name, unit } = splitUnit(cell);
    if (unit === undefined) return cell;
    if (ignored.some((other) => other.toLowerCase() === cell.toLowerCase())) return cell;
    const own =
      wanted.find((other) => other.name === name) ??
      wanted.find((other) => other.name.toLowerCase() === name.toLowerCase());
    if (own?.unit === undefined || cells.includes(own.name)) return cell;
    return spelling(unit) === spelling(own.unit) ? name : cell;
  });
  if (bare.every((cell, k) => cell === cells[k])) return text;
  let start = 0;
  const lineEnd = /\r\n?|\n/g;
  for (let k = 1; k < line && lineEnd.test(text); k++) start = lineEnd.lastIndex;
  const end = lineEnd.exec(text)?.index ?? text.length;
  const quoted = bare.map((cell) => `"${cell.replaceAll('"', '""')}"`);
  return text.slice(0, start) + quoted.join(delimiter) + text.slice(end);
}

/** Case counts, since mW is not MW. */
function spelling(unit: string): string {
  return unit
    .replace(/[°º]|deg(?= *[CF]$)/g, '°')
    .normalize('NFKC')
    .replace(/[\s^]/g, '');
}
