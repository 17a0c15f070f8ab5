const NUMBER = /^[+-][\d.,]+(e[+-]?\d+)?$/i;
/** A spreadsheet set to another language starts a cell at a semicolon or a tab, even in quotes. */
const FORMULA = /(^|[;\t\r\n])(?=[ "]*[=+\-@])/g;

/** Text as a cell of a CSV file. An apostrophe goes before whatever a spreadsheet would run. */
export function writeCell(text: string): string {
  const inert = NUMBER.test(text) ? text : text.replace(FORMULA, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
