import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Settings that make a process note what it loads, and the means to read the notes. */
export function watchLoading(folder) {
  const log = join(folder, 'modules.log');
  const hooks = new URL('log-modules.js', import.meta.url);
  return {
    env: { NODE_OPTIONS: `--import ${hooks}`, MODULE_LOG: log },
    /** The workspaces (`packages/model`) and third-party packages (`fastify`) that have loaded. */
    packages() {
      const urls = readFileSync(log, 'utf8').split('\n');
      const names = urls.flatMap((url) => {
        if (!url.includes('/dist/lib/') || url.includes('/node_modules/')) {
          return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? [];
        }
        // The bundler heads the code of each source file with its path.
        const code = readFileSync(new URL(url), 'utf8');
        const heading =
          /^\/\/ (?:node_modules\/([^/]+)|((?:packages|services)\/[^/]+(?:\/src\/readers)?))/gm;
        return [...code.matchAll(heading)].map(([, library, workspace]) => library ?? workspace);
      });
      return [...new Set(names)];
    },
  };
}
