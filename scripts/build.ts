// Builds dist/: the workspaces bundled in lib/, the kernels in wasm/, console/ and examples/.
// It is safe while `ritz` runs from dist/: each file is replaced whole, the entries last.
import { execFileSync } from 'node:child_process';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { buildFmu } from './build-fmu.ts';
import { buildDeclarations } from './build-types.ts';
import { bundleConsole } from './bundle-console.ts';
import { replaceFile } from './replace-file.ts';

const LIB = 'dist/lib';
const ENTRIES = {
  client: 'packages/client/src/index.ts',
  library: 'packages/library/src/index.ts',
  'job-thread': 'services/worker/src/job-thread.ts',
  'query-thread': 'services/api/src/pool/query-thread.ts',
  ritz: 'packages/cli/src/ritz.ts',
};
/** More than the time between the first and the last file of one build. */
const BUILD_MILLISECONDS = 60_000;

/** Loading its many small files would cost every process and every thread a second. */
const BUNDLED = 'typebox';

/** Bundles the workspaces and `BUNDLED`, and leaves every other package to node_modules. */
const workspacesOnly: Plugin = {
  name: 'workspaces-only',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (kind === 'entry-point' || path.split('/')[0] === BUNDLED) return undefined;
      if (!path.startsWith('@ritz/')) return { path, external: true };
      // So that importing one name from a workspace's index does not load all the others.
      return { path: fileURLToPath(import.meta.resolve(path)), sideEffects: false };
    });
  },
};

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((file) => join(file.parentPath, file.name));
}

async function modified(path: string): Promise<number> {
  return (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;
}

const { outputFiles } = await build({
  entryPoints: ENTRIES,
  outdir: LIB,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  plugins: [workspacesOnly],
  write: false,
});

const output = await bundleConsole('dist/console');
for (const name of ['analysis.wasm', 'kernels.wasm', 'shared-kernels.wasm', 'helper.mjs'])
  output.set(join('dist/wasm', name), await readFile(join('packages/linalg/wasm', name)));
output.set(join(LIB, `${BUNDLED}.license`), await readFile(`node_modules/${BUNDLED}/license`));
for (const [path, contents] of await buildFmu('dist/fmu')) output.set(path, contents);
for (const path of await filesIn('examples')) output.set(join('dist', path), await readFile(path));
for (const [path, text] of Object.entries(await buildDeclarations())) {
  output.set(join('dist/types', path), Buffer.from(text));
}
const isEntry = (path: string): boolean => basename(path, '.js') in ENTRIES;
outputFiles.sort((a, b) => Number(isEntry(a.path)) - Number(isEntry(b.path)));
for (const { path, contents } of outputFiles) output.set(relative('.', path), contents);

const bin = join(LIB, 'ritz.js');
const previousBuild = (await modified(bin)) - BUILD_MILLISECONDS;
for (const [path, contents] of output)
  await replaceFile(path, contents, path === bin ? 0o755 : 0o644);

// The built command gives the schema sooner than loading its source would.
const schema = join('dist', 'problem.schema.json');
output.set(schema, execFileSync(process.execPath, [bin, 'schema']));
await replaceFile(schema, output.get(schema)!);

// A process that started from the previous build may yet load its chunks, so those stay.
for (const path of await filesIn('dist')) {
  const mayBeInUse = /\.(js|partial)$/.test(path) && (await modified(path)) > previousBuild;
  if (!output.has(path) && !mayBeInUse) await rm(path, { force: true });
}
