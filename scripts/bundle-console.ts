// Bundles the console for browsers, with the licences of the libraries in it.
import { readdir, readFile } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Metafile, type Plugin } from 'esbuild';

const SOURCE = 'packages/console';
const STAND_INS: Readonly<Record<string, string>> = {
  'node:buffer': 'buffer.ts',
  'node:path': 'path.ts',
  'node:zlib': 'zlib.ts',
};
/** Modules that a workspace's index exports, but that only a server has a use for. */
const SERVER_ONLY = /document[\\/](disk|examples|upload-sizes)\.ts$/;

/** The console runs the readers and the mesher, which were written for Node, and nothing else. */
const forBrowsers: Plugin = {
  name: 'for-browsers',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) =>
      path in STAND_INS
        ? { path: resolve(SOURCE, 'src/node', STAND_INS[path]), sideEffects: false }
        : { path, external: true, sideEffects: false },
    );
    bundler.onResolve({ filter: /^@ritz\/|^\..*\.ts$/ }, ({ path, resolveDir, kind }) => {
      if (kind === 'entry-point') return undefined;
      const file = path.startsWith('.')
        ? resolve(resolveDir, path)
        : fileURLToPath(import.meta.resolve(path));
      return { path: file, external: SERVER_ONLY.test(file), sideEffects: false };
    });
  },
};

/** The contents of each file, by its path. The page comes last. */
export async function bundleConsole(folder: string): Promise<Map<string, Uint8Array>> {
  const { outputFiles, metafile } = await build({
    entryPoints: {
      main: `${SOURCE}/src/main.tsx`,
      'check-worker': `${SOURCE}/src/train/check-worker.ts`,
      style: `${SOURCE}/src/styles/index.css`,
    },
    outdir: folder,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    inject: [`${SOURCE}/src/node/globals.ts`],
    legalComments: 'none',
    plugins: [forBrowsers],
    metafile: true,
    write: false,
  });
  const files = new Map(outputFiles.map(({ path, contents }) => [relative('.', path), contents]));
  files.set(join(folder, 'licenses.txt'), Buffer.from(await licences(metafile)));
  for (const name of ['icon.svg', 'index.html']) {
    files.set(join(folder, name), await readFile(join(SOURCE, 'static', name)));
  }
  return files;
}

async function licences({ outputs }: Metafile): Promise<string> {
  const inputs = Object.values(outputs).flatMap((output) => Object.keys(output.inputs));
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const texts = [...new Set(folders)].sort().map(async (folder) => {
    const name = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
    if (name === undefined) throw new Error(`${folder} is bundled, but has no licence file`);
    const library = folder.split('node_modules/').at(-1);
    return `${library}\n\n${(await readFile(join(folder, name), 'utf8')).trim()}\n`;
  });
  return (await Promise.all(texts)).join(`\n${'-'.repeat(80)}\n\n`);
}
