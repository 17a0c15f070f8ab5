import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');

/** What lies beside the built code, all of which scripts/build.ts puts in dist/lib/. */
export const installation = {
  version: (JSON.parse(manifest) as { version: string }).version,
  examplesFolder: fileURLToPath(new URL('../examples', import.meta.url)),
  consoleFolder: fileURLToPath(new URL('../console', import.meta.url)),
  problemSchema: new URL('../problem.schema.json', import.meta.url),
  queryThreadEntry: new URL('./query-thread.js', import.meta.url),
  threadEntry: new URL('./job-thread.js', import.meta.url),
};
