// The code of an exported FMU: its C sources, and a library for this machine if it has a compiler.
import { spawnSync } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SOURCES = 'packages/operations/fmu';
/** FMI 2.0 has a folder for each system, and none for a processor other than Intel's. */
const BINARIES: Readonly<Record<string, string>> = {
  'linux x64': 'linux64/ritz.so',
  'darwin x64': 'darwin64/ritz.dylib',
  'darwin arm64': 'darwin64/ritz.dylib',
};

/** Gives the files by their paths in `folder`. */
export async function buildFmu(folder: string): Promise<[string, Uint8Array][]> {
  const files: [string, Uint8Array][] = [];
  for (const name of ['ritz.c', 'recurrence.c'])
    files.push([join(folder, name), await readFile(join(SOURCES, name))]);
  const binary = BINARIES[`${process.platform} ${process.arch}`];
  if (binary === undefined) return files;
  const scratch = await mkdtemp(join(tmpdir(), 'ritz-fmu-'));
  const built = join(scratch, 'library');
  const { status } = spawnSync('cc', [
    '-O3',
    '-shared',
    '-fPIC',
    '-o',
    built,
    join(SOURCES, 'ritz.c'),
    '-lm',
  ]);
  if (status === 0) files.push([join(folder, 'binaries', binary), await readFile(built)]);
  else
    console.error('There is no working C compiler, so exported FMUs will have only their sources.');
  await rm(scratch, { recursive: true });
  return files;
}
