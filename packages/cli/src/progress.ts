import type { Progress } from '@ritz/model';

export type Report = (progress: Progress) => void;

/** The least time between two plain lines of one phase. */
const LINE_MILLISECONDS = 1000;
const CLEAR_LINE = '\r\x1b[K';

/** Shows the progress of `work` on standard error: in place on a terminal, else as plain lines. */
export async function withProgress<Result>(
  work: (report: Report) => Result | Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  let last = { phase: '', text: '', at: 0 };
  const report: Report = (progress) => {
    const text = describe(progress);
    const due = progress.phase !== last.phase || Date.now() - last.at >= LINE_MILLISECONDS;
    if (text === last.text || !(due || stderr.isTTY)) return;
    stderr.write(stderr.isTTY ? CLEAR_LINE + text : `${text}\n`);
    last = { phase: progress.phase, text, at: Date.now() };
  };
  try {
    return await work(report);
  } finally {
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  }
}

function describe({ phase, fraction, size, bound }: Progress): string {
  return [
    `${(100 * fraction).toFixed(0).padStart(3)}% ${phase}`,
    ...(size === undefined ? [] : [`size ${size}`]),
    ...(bound === undefined ? [] : [`bound ${bound.toExponential(1)}`]),
  ].join(', ');
}
