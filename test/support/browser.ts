import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, firefox, type Browser } from 'playwright-core';

export const BROWSER = process.env.TEST_BROWSER ?? 'chromium';

/** The one on the PATH. Chromium draws WebGL in software, so every machine gives the same picture. */
export function launchBrowser(downloadsPath?: string): Promise<Browser> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath = folders.map((folder) => join(folder, BROWSER)).find(existsSync);
  if (!executablePath) throw new Error(`${BROWSER} is not installed`);
  if (BROWSER === 'firefox') {
    // Playwright 1.66 sends a command that Firefox ESR lacks, so package.json holds an earlier one.
    // Even without a window, Firefox needs an X display for WebGL.
    const firefoxUserPrefs = { 'webgl.force-enabled': true };
    return firefox.launch({
      channel: 'moz-firefox',
      executablePath,
      firefoxUserPrefs,
      downloadsPath,
    });
  }
  const args = ['--disable-gpu', '--enable-unsafe-swiftshader', '--disable-quic'];
  return chromium.launch({ executablePath, args });
}
