import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, firefox, type Browser } from 'playwright-core';

/**
 * The Chromium on the PATH, or with TEST_BROWSER=firefox the Firefox. Chromium draws WebGL in software,
 * so every machine gives the same picture.
 */
export function launchBrowser(): Promise<Browser> {
  const name = process.env.TEST_BROWSER ?? 'chromium';
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath = folders.map((folder) => join(folder, name)).find(existsSync);
  if (!executablePath) throw new Error(`${name} is not installed`);
  if (name === 'firefox') return firefox.launch({ channel: 'moz-firefox', executablePath });
  const args = ['--disable-gpu', '--enable-unsafe-swiftshader', '--disable-quic'];
  return chromium.launch({ executablePath, args });
}
