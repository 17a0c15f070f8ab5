export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** Prints rows of equal keys as a Markdown table, with numbers to three digits. */
export function printTable(title: string, rows: readonly Record<string, number | string>[]): void {
  const keys = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cell = (value: number | string = ''): string =>
    typeof value === 'string'
      ? value
      : value.toLocaleString('en', Number.isInteger(value) ? {} : { maximumSignificantDigits: 3 });
  const lines = [keys, keys.map(() => '---'), ...rows.map((row) => keys.map((k) => cell(row[k])))];
  console.log(`\n${title}\n\n${lines.map((line) => `| ${line.join(' | ')} |`).join('\n')}`);
}
