import type { Progress } from '@ritz/model';

export type Report = (progress: Progress) => void;

/** Standard error, as far as it is used here. */
export type Screen = Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>;

/** The least time between two plain lines of one phase. */
const LINE_MILLISECONDS = 1000;
/** A query that ends sooner shows no progress. */
const QUIET_MILLISECONDS = 3000;
const CLEAR_LINE = '\r\x1b[K';
const BAR_CELLS = 24;

/** Shows the progress of `work`: as a bar on a terminal, else as plain lines. Each warning is shown once. */
export async function withProgress<Result>(
  work: (report: Report) => Result | Promise<Result>,
  screen: Screen = process.stderr,
  warned = new Set<string>(),
): Promise<Result> {
  const inPlace = screen.isTTY && process.env.TERM !== 'dumb';
  let last = { phase: '', text: '', at: 0 };
  const report: Report = (progress) => {
    for (const warning of progress.warnings ?? []) {
      if (warned.has(warning)) continue;
      warned.add(warning);
      screen.write(`${inPlace ? CLEAR_LINE : ''}warning: ${warning}\n`);
      if (inPlace) last.text = '';
    }
    const text = describe(progress);
    const due = progress.phase !== last.phase || Date.now() - last.at >= LINE_MILLISECONDS;
    if (text === last.text || !(due || inPlace)) return;
    screen.write(
      inPlace ? CLEAR_LINE + withBar(text, progress, screen.columns || 80) : `${text}\n`,
    );
    last = { phase: progress.phase, text, at: Date.now() };
  };
  try {
    return await work(report);
  } finally {
    if (inPlace) screen.write(CLEAR_LINE);
  }
}

/** Reports the share that is done of a query, once that has turned out to be slow. */
export function onceSlow(report: Report): (fraction: number) => void {
  const began = Date.now();
  return (fraction) => {
    if (Date.now() - began >= QUIET_MILLISECONDS) report({ phase: 'studying', fraction });
  };
}

/** It stays within the width, as a line that has wrapped cannot be cleared. */
function withBar(text: string, { fraction }: Progress, columns: number): string {
  const cells = Math.min(BAR_CELLS, Math.floor(columns / 3));
  const bar = '█'.repeat(Math.round(cells * fraction)).padEnd(cells, '░');
  return `${bar} ${text}`.slice(0, columns - 1);
}

function describe({ phase, fraction, size, bound, cells }: Progress): string {
  return [
    `${(100 * fraction).toFixed(0).padStart(3)}% ${phase}${cells ? ` ${cells.done} of ${cells.of}` : ''}`,
    ...(size === undefined ? [] : [`size ${size}`]),
    ...(bound === undefined ? [] : [`bound ${bound.toExponential(1)}`]),
  ].join(', ');
}
