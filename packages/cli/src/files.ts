import { constants } from 'node:fs';
import { access, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileError } from '@ritz/input';

/** The path `-` is standard input. */
export async function readInput(path: string): Promise<Buffer> {
  try {
    return await (path === '-' ? buffer(process.stdin) : readFile(path));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Fails now, and not after the work, if `path` cannot be written. */
export async function checkWritable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory() || path.endsWith('/'))
    throw fileError('write', path, { code: 'EISDIR' });
  await access(existing ? path : dirname(path), constants.W_OK).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

/** A plain file that is there already stays whole until the new one is. */
export async function writeOutput(path: string, bytes: Uint8Array): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const staged = `${path}.${process.pid}.partial`;
  try {
    // A device or a pipe must not be replaced.
    if (existing && !existing.isFile()) return await writeFile(path, bytes);
    await writeFile(staged, bytes, { flush: true });
    await rename(staged, path);
  } catch (error) {
    await rm(staged, { force: true });
    throw fileError('write', path, error);
  }
}
