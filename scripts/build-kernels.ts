// Compiles the AssemblyScript kernels, unless they were last compiled from the same input.
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from './replace-file.ts';
import { unlessCurrent } from './unless-current.ts';

const CONFIG = 'packages/linalg/asconfig.json';
const SOURCES = 'packages/linalg/assembly';
const COMPILER = 'node_modules/assemblyscript/package.json';
const KERNELS = 'packages/linalg/wasm/kernels.wasm';
const STAMP = 'packages/linalg/wasm/input.sha256';

const sources = (await readdir(SOURCES, { recursive: true }))
  .filter((name) => name.endsWith('.ts'))
  .sort()
  .map((name) => join(SOURCES, name));

if (!existsSync(KERNELS)) await rm(STAMP, { force: true });
await unlessCurrent(STAMP, [CONFIG, COMPILER, ...sources], async () => {
  const { main } = await import('assemblyscript/asc');
  const { error } = await main(['--config', CONFIG], {
    stderr: process.stderr,
    writeFile: (_name, contents) => replaceFile(KERNELS, contents),
  });
  if (error) throw error;
});
