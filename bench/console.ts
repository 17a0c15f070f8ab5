import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RitzClient, type ProblemDocument } from '@ritz/client';
import type { Page } from 'playwright-core';
import { launchBrowser } from '../test/support/browser.ts';
import { RITZ } from './built.ts';
import { median, printTable } from './figures.ts';

const WARM_UP = 10;
const MOVES = 60;

function channel(
  name: string,
  type: 'diffusion' | 'potential-flow',
  size: number,
): ProblemDocument {
  const outline = {
    rectangle: [
      [0, 0],
      [3, 2],
    ],
    boundary: { left: 'inlet', right: 'outlet' },
  };
  const holes = [
    {
      rectangle: [
        [1, 0.5],
        ['1 + width', '0.5 + height'],
      ],
    },
  ];
  return {
    version: 1,
    name,
    parameters: ['width', 'height'].map((name) => ({ name, min: 0.5, max: 1 })),
    geometry: { regions: { fluid: { outline, holes } } },
    mesh: { size },
    physics: { type, boundaries: { inlet: { flux: 1 }, outlet: { value: 0 } } },
    outputs: { drop: { mean: type === 'diffusion' ? 'u' : 'phi', over: 'inlet' } },
    training: { maxSize: 30, samples: 100 },
  };
}

function problems(): Record<string, ProblemDocument> {
  const solid = channel('solid', 'diffusion', 0.156);
  return {
    '2D, with contours': channel('plate', 'diffusion', 0.072),
    '2D velocity, with arrows': channel('flow', 'potential-flow', 0.072),
    '3D surface': {
      ...solid,
      geometry: { ...solid.geometry!, extrude: [{ thickness: 0.5, cells: 2 }] },
    },
  };
}

/** Prints the time from a slider's move to the redraw of a field of 10,000 nodes, in Chromium. */
export async function benchmarkConsole(): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'ritz-bench-'));
  const browser = await launchBrowser();
  const server = spawn(process.execPath, [RITZ, 'serve', '--port', '0', '--data', folder], {
    env: { RITZ_LOG_LEVEL: 'error' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'close');
  try {
    const greeting: unknown = (await Promise.race([once(server.stdout, 'data'), ended]))[0];
    const url = /http:\S+/.exec(String(greeting))?.[0];
    if (!url) throw new Error('ritz serve did not start');
    const client = new RitzClient({ url });
    const rows = [];
    for (const [field, problem] of Object.entries(problems())) {
      await client.waitForJob(await client.submitJob({ problem }));
      const { unknowns, size } = await client.getModel(problem.name);
      const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
      await page.goto(`${url}/#/models/${problem.name}`);
      await page.locator('.viewport canvas').waitFor();
      const times: number[] = [];
      for (let move = 0; move < WARM_UP + MOVES; move++)
        times.push(await timeMove(page, (3 * move) % 200));
      await page.close();
      const sorted = times.slice(WARM_UP).sort((a, b) => a - b);
      const slow = sorted[Math.floor(0.9 * MOVES)];
      rows.push({
        field,
        nodes: unknowns,
        N: size,
        'median, ms': median(sorted),
        '90th percentile, ms': slow,
      });
    }
    printTable(
      `A slider's move to the redrawn field (Chromium ${browser.version()}, no GPU)`,
      rows,
    );
  } finally {
    await browser.close();
    server.kill();
    await ended;
    await rm(folder, { recursive: true, force: true });
  }
}

/** The request, the server's work, the reading of its answer, and the drawing of every pixel. */
async function timeMove(page: Page, stop: number): Promise<number> {
  await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'));
  // Let the plots of the move before be drawn.
  await page.waitForTimeout(100);
  return page.evaluate(async (stop) => {
    const slider = document.querySelector<HTMLInputElement>('.parameters [type=range]')!;
    const panel = document.querySelector('.field')!;
    const gl = panel.querySelector('canvas')!.getContext('webgl2')!;
    const start = performance.now();
    slider.valueAsNumber = stop;
    slider.dispatchEvent(new Event('input'));
    await new Promise<void>((drawn) => {
      new MutationObserver((_, observer) => {
        if (panel.ariaBusy === 'true') return;
        observer.disconnect();
        drawn();
      }).observe(panel, { attributeFilter: ['aria-busy'] });
    });
    if (panel.querySelector('.failure')) throw new Error(panel.textContent);
    // Drawing is queued, and reading a pixel waits for its end.
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    return performance.now() - start;
  }, stop);
}
