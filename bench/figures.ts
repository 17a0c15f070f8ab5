import { execFileSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export type Figures = Record<string, number | string>;

export function timed<T>(work: () => T): { result: T; seconds: number } {
  const start = performance.now();
  const result = work();
  return { result, seconds: (performance.now() - start) / 1e3 };
}

/** Like `timed`, in the processor's time, which other work on the machine changes far less. */
export function counted<T>(work: () => T): { result: T; seconds: number } {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

/** Runs a script of this folder that prints its figures as JSON, so that its peak of memory is its own. */
export function inOwnProcess(script: string, ...args: string[]): Figures {
  const command = ['--import', 'tsx', join(import.meta.dirname, script), ...args];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })) as Figures;
}

export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'ritz-bench-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function peakMegabytes(): number {
  return Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
}

export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** Prints rows of equal keys as a Markdown table, with numbers to three digits. */
export function printTable(title: string, rows: readonly Figures[]): void {
  const keys = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cell = (value: number | string = ''): string =>
    typeof value === 'string'
      ? value
      : value.toLocaleString('en', Number.isInteger(value) ? {} : { maximumSignificantDigits: 3 });
  const lines = [keys, keys.map(() => '---'), ...rows.map((row) => keys.map((k) => cell(row[k])))];
  console.log(`\n${title}\n\n${lines.map((line) => `| ${line.join(' | ')} |`).join('\n')}`);
}

/** Prints a row for each figure, and a column for each case. */
export function printRows(title: string, cases: Readonly<Record<string, Figures>>): void {
  const figures = new Set(Object.values(cases).flatMap((own) => Object.keys(own)));
  const row = (figure: string): Figures =>
    Object.fromEntries(Object.entries(cases).map(([name, own]) => [name, own[figure]]));
  printTable(
    title,
    [...figures].map((figure) => ({ '': figure, ...row(figure) })),
  );
}
