// Compiles the AssemblyScript kernels and their helper thread, unless they were last compiled from the same input.
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { replaceFile } from './replace-file.ts';
import { unlessCurrent } from './unless-current.ts';

const CONFIG = 'packages/linalg/asconfig.json';
const SOURCES = 'packages/linalg/assembly';
const HELPER = ['helper.ts', 'board.ts'].map((name) => join('packages/linalg/src/threads', name));
const COMPILER = 'node_modules/assemblyscript/package.json';
const OUT = 'packages/linalg/wasm';
const ENTRIES = {
  analysis: 'analysis/index.ts',
  kernels: 'index.ts',
  'shared-kernels': 'index.ts',
};
const STAMP = join(OUT, 'input.sha256');

const sources = (await readdir(SOURCES, { recursive: true }))
  .filter((name) => name.endsWith('.ts'))
  .sort()
  .map((name) => join(SOURCES, name));

const outputs = [...Object.keys(ENTRIES).map((target) => `${target}.wasm`), 'helper.mjs'];
if (!outputs.every((name) => existsSync(join(OUT, name)))) await rm(STAMP, { force: true });
await unlessCurrent(STAMP, [CONFIG, COMPILER, ...sources, ...HELPER], async () => {
  const { main } = await import('assemblyscript/asc');
  for (const [target, entry] of Object.entries(ENTRIES)) {
    const outFile = join(OUT, `${target}.wasm`);
    const options = ['--config', CONFIG, '--target', target, '--outFile', outFile];
    const { error } = await main([join(SOURCES, entry), ...options], {
      stderr: process.stderr,
      writeFile: (_name, contents) => replaceFile(outFile, contents),
    });
    if (error) throw error;
  }
  const { outputFiles } = await build({
    entryPoints: [HELPER[0]],
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
  });
  await replaceFile(join(OUT, 'helper.mjs'), outputFiles[0].contents);
});
