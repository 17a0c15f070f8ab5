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
  const { line = 0, cells = [] } =
    headerOf(
      text,
      wanted.map(({ name }) => name),
    ) ?? {};
  let start = 0;
  const lineEnd = /\r\n?|\n/g;
  for (let k = 1; k < line && lineEnd.test(text); k++) start = lineEnd.lastIndex;
  const end = lineEnd.exec(text)?.index ?? text.length;
  let header = text.slice(start, end);
  for (const cell of new Set(cells.filter((own) => !ignored.includes(own)))) {
    const { name, unit } = splitUnit(cell);
    const own =
      wanted.find((other) => other.name === name) ??
      wanted.find((other) => other.name.toLowerCase() === name.toLowerCase());
    if (unit === undefined || own?.unit === undefined || cells.includes(own.name)) continue;
    if (spelling(unit) !== spelling(own.unit)) continue;
    // Another heading may end with this one.
    header = header.replaceAll(cell, (_, at: number) =>
      /[\p{L}\p{N}_]/u.test(header.charAt(at - 1)) ? cell : name,
    );
  }
  return text.slice(0, start) + header + text.slice(end);
}

/** Case counts, since mW is not MW. */
function spelling(unit: string): string {
  return unit
    .replace(/[°º]|deg(?= *[CF]$)/g, '°')
    .normalize('NFKC')
    .replace(/[\s^]/g, '');
}
