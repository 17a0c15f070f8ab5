// A real server and a real browser, for the tests of one block.
import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { RitzClient } from '@ritz/client';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { startFakeS3 } from '../../../test/servers/fake-s3.ts';
import { installed } from '../../../test/servers/process.ts';
import { BROWSER, launchBrowser } from '../../../test/support/browser.ts';
import { useDeployment, useEmbedded } from '../../../test/support/deployment.ts';
import { PATIENTLY, until } from '../../../test/support/until.ts';

export const browserAvailable = installed(
  [BROWSER],
  BROWSER === 'firefox' ? 'firefox-esr' : BROWSER,
);

/** −u″ + loss u = 0 along a bar, heated at one end and held at zero at the other. */
export const BAR = `version: 1
name: bar
parameters:
  - { name: length, min: 1, max: 3 }
  - { name: loss, min: 0.1, max: 10, scale: log }
geometry:
  regions:
    metal:
      outline: { rectangle: [[0, 0], [length, 1]], boundary: { left: hot, right: cold } }
mesh: { size: 0.2 }
physics:
  type: diffusion
  reaction: loss
  boundaries:
    hot: { flux: 1 }
    cold: { value: 0 }
outputs:
  peak: { mean: u, over: hot }
training: { samples: 100 }
`;

export function barPeak(length, loss) {
  return Math.tanh(Math.sqrt(loss) * length) / Math.sqrt(loss);
}

/** For a screenshot in Firefox, Playwright adds the style `body {}`, which the page's policy refuses. */
const SCREENSHOT_STYLE = hash('sha256', 'body {}', 'base64');

export function useConsole({
  env = {},
  key = undefined,
  distributed = process.env.TEST_MODE === 'distributed',
} = {}) {
  const parts = distributed ? useDeployment(startFakeS3, { env }) : useEmbedded({ env });
  let browser, downloads;
  const site = {
    async train(problem, files?) {
      return (await site.client.waitForJob(await site.client.submitJob({ problem, files }))).model;
    },
    /** The test fails if the page logs an error that is not `expected`, or asks another host. */
    async open(place, { expected = /^$/, width = 1280, prepare = undefined } = {}) {
      const page = await browser.newPage({ viewport: { width, height: 760 } });
      const faults = [];
      page.setDefaultTimeout(PATIENTLY.timeout);
      page.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
      page.on('pageerror', (error) => faults.push(error.stack));
      page.on('request', (request) => {
        const url = request.url();
        if (!url.startsWith(site.url) && !/^(data|blob):/.test(url)) faults.push(url);
      });
      onTestFinished(async () => {
        await page.close();
        expect(
          faults.filter((fault) => !expected.test(fault) && !fault.includes(SCREENSHOT_STYLE)),
        ).toEqual([]);
      });
      await prepare?.(page);
      await page.goto(`${site.url}/${place}`);
      return page;
    },
    /** Presses a button, and gives the file that the browser saves. */
    async download(page, label) {
      const press = () => button(page, label).click();
      if (BROWSER !== 'firefox') {
        const [file] = await Promise.all([page.waitForEvent('download'), press()]);
        return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
      }
      // Playwright has no event for this in Firefox, which writes NAME.part beside an empty NAME.
      await press();
      return until(async () => {
        const [name, part] = await readdir(downloads);
        if (!name || part || name.endsWith('.part')) return undefined;
        const bytes = await readFile(join(downloads, name));
        if (bytes.length === 0) return undefined;
        await rm(join(downloads, name));
        return { name, bytes };
      });
    },
  };
  beforeAll(async () => {
    site.url = parts.api.url;
    site.client = new RitzClient({ url: site.url, key });
    downloads = await mkdtemp(join(tmpdir(), 'ritz-test-'));
    browser = await launchBrowser(downloads);
  });
  afterAll(async () => {
    await browser?.close();
    await rm(downloads, { recursive: true, force: true });
  });
  return site;
}

export const eventually = (read) => expect.poll(read, PATIENTLY);
export const panel = (page, name) => page.getByRole('region', { name, exact: true });
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const labelled = (page, name) => page.getByLabel(name, { exact: true });

/** Waits until every panel in sight has its answer. */
export function settled(page) {
  return page.waitForFunction(() => {
    const shown = (selector) =>
      [...document.querySelectorAll(selector)].some((part) => part.checkVisibility());
    return shown('.panel') && !shown('[aria-busy=true], .loading');
  });
}

/** In Firefox, Playwright's `fill` adds to the text of a number box. */
export async function retype(box, text) {
  await box.press('ControlOrMeta+a');
  await box.pressSequentially(text);
}

export async function setNumber(within, name, text) {
  await retype(labelled(within, `${name}, as a number`), text);
  await labelled(within, `${name}, as a number`).press('Enter');
}

export const addFiles = (page, files) =>
  page
    .locator('[type=file]')
    .last()
    .setInputFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(content),
      })),
    );

/** Answers the page's next question, and gives its words. */
export function answering(page, agrees) {
  return new Promise((resolve) =>
    page.once('dialog', (dialog) =>
      dialog[agrees ? 'accept' : 'dismiss']().then(() => resolve(dialog.message())),
    ),
  );
}

export async function numbersIn(locator) {
  return (await locator.textContent()).match(/-?\d[\d.]*(e-?\d+)?/g).map(Number);
}

/** Types the first letter over the old document, and pastes the rest. */
export async function writeDocument(page, text) {
  const editor = labelled(page, 'Problem document');
  await retype(editor, text[0]);
  await editor.evaluate((element, rest) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', rest);
    const event = new Event('paste', { bubbles: true, cancelable: true });
    element.dispatchEvent(Object.assign(event, { clipboardData }));
  }, text.slice(1));
}

/** How far the page is wider than its window. */
export function overflow(page) {
  return page.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth);
}

/** Presses Tab, or Shift and Tab, until `target` has the focus. Firefox does not go round the page. */
export async function tabTo(page, target) {
  const isAbove = await target.evaluate((element) => {
    const place = element.getRootNode().host ?? element;
    return place.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING;
  });
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press(isAbove ? 'Shift+Tab' : 'Tab');
    if (await target.evaluate((element) => element.matches(':focus'))) return;
  }
  throw new Error(`Tab does not reach ${target}`);
}

/** Runs the command that the view shows, in a shell, and gives its JSON. */
export async function runCurl(page, options = {}) {
  const command = await panel(page, 'As curl').locator('pre').textContent();
  return JSON.parse((await promisify(execFile)('sh', ['-c', command], options)).stdout);
}

/** What is on the screen in a viewport: the extent of its colour, and some of that colour. */
export async function picture(page) {
  await settled(page);
  const png = await page.locator('.viewport canvas:visible').screenshot();
  return page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data, width } = context.getImageData(0, 0, image.width, image.height);
    let [left, right, top, bottom, dark] = [Infinity, 0, Infinity, 0, 0];
    for (let k = 0; k < data.length; k += 4) {
      const rgb = [data[k], data[k + 1], data[k + 2]];
      if (Math.max(...rgb) < 110) dark++;
      if (Math.max(...rgb) - Math.min(...rgb) < 20) continue;
      const [x, y] = [(k / 4) % width, Math.floor(k / 4 / width)];
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
    }
    const warmth = (x) => {
      const [red, , blue] = context.getImageData(x, (top + bottom) >> 1, 1, 1).data;
      return red - blue;
    };
    const aspect = (right - left) / (bottom - top);
    return { aspect, height: bottom - top, dark, ends: [warmth(left + 4), warmth(right - 4)] };
  }, png.toString('base64'));
}
