import { afterEach, expect, it, vi } from 'vitest';
import { onceSlow, withProgress } from '../src/progress.ts';

afterEach(() => vi.unstubAllEnvs());

async function show(screen) {
  const written = [];
  const steps = [
    { phase: 'reading', fraction: 0 },
    { phase: 'greedy', fraction: 0.5, size: 12, bound: 0.00123 },
  ];
  await withProgress((report) => steps.forEach(report), {
    ...screen,
    write: (text) => written.push(text),
  });
  return written;
}

it('draws a bar in place on a terminal, within its width, and clears it', async () => {
  vi.stubEnv('TERM', 'xterm');
  expect(await show({ isTTY: true, columns: 30 })).toEqual([
    '\r\x1b[K░░░░░░░░░░   0% reading',
    '\r\x1b[K█████░░░░░  50% greedy, size ',
    '\r\x1b[K',
  ]);
});

it.each([
  [false, 'xterm'],
  [true, 'dumb'],
])('writes plain lines if isTTY is %s and TERM is %s', async (isTTY, term) => {
  vi.stubEnv('TERM', term);
  expect(await show({ isTTY })).toEqual(['  0% reading\n', ' 50% greedy, size 12, bound 1.2e-3\n']);
});

it('shows each warning once, above the bar', async () => {
  vi.stubEnv('TERM', 'xterm');
  let written = '';
  const screen = { isTTY: true, columns: 30, write: (text) => (written += text) };
  const steps = [undefined, ['slow'], ['slow']];
  await withProgress(
    (report) => steps.forEach((warnings) => report({ phase: 'reading', fraction: 0, warnings })),
    screen,
  );
  const bar = '░░░░░░░░░░   0% reading';
  expect(written.split('\r\x1b[K')).toEqual(['', bar, 'warning: slow\n', bar, '']);
});

it('keeps quiet about a query until it is slow', () => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(0);
  const report = vi.fn();
  const onProgress = onceSlow(report);
  onProgress(0.1);
  now.mockReturnValue(5000);
  onProgress(0.2);
  now.mockRestore();
  expect(report.mock.calls).toEqual([[{ phase: 'studying', fraction: 0.2 }]]);
});
