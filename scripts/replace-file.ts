import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Writes a file so that whoever reads it meanwhile gets the old or the new one, whole. */
export async function replaceFile(
  path: string,
  contents: Uint8Array | string,
  mode = 0o644,
): Promise<void> {
  const staged = `${path}.${process.pid}.partial`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(staged, contents, { mode });
  await rename(staged, path);
}
