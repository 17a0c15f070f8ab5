// Compiles the AssemblyScript kernels, unless they were last compiled from the same input.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from './replace-file.ts';

const CONFIG = 'packages/linalg/asconfig.json';
const SOURCES = 'packages/linalg/assembly';
const COMPILER = 'node_modules/assemblyscript/package.json';
const KERNELS = 'packages/linalg/wasm/kernels.wasm';
const STAMP = 'packages/linalg/wasm/input.sha256';

const sources = (await readdir(SOURCES, { recursive: true })).filter((name) =>
  name.endsWith('.ts'),
);
const hash = createHash('sha256');
for (const path of [CONFIG, COMPILER, ...sources.sort().map((name) => join(SOURCES, name))]) {
  hash.update(path).update(await readFile(path));
}
const digest = hash.digest('hex');

if (!existsSync(KERNELS) || !existsSync(STAMP) || (await readFile(STAMP, 'utf8')) !== digest) {
  const { main } = await import('assemblyscript/asc');
  const { error } = await main(['--config', CONFIG], {
    stderr: process.stderr,
    writeFile: (_name, contents) => replaceFile(KERNELS, contents),
  });
  if (error) throw error;
  await replaceFile(STAMP, digest);
}
