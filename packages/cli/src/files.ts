import { constants } from 'node:fs';
import { access, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileError } from '@ritz/errors';

/** The path `-` is standard input. */
export async function readInput(path: string): Promise<Buffer> {
  try {
    return await (path === '-' ? buffer(process.stdin) : readFile(path));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Fails now, and not after the work, if `writeOutput` cannot write `path`. */
export async function checkWritable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory() || path.endsWith('/'))
    throw fileError('write', path, { code: 'EISDIR' });
  try {
    if (existing) await access(path, constants.W_OK);
    const target = await fileToReplace(path);
    if (target !== undefined) await access(dirname(target), constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** A plain file that is there already stays whole until the new one is. */
export async function writeOutput(path: string, bytes: Uint8Array): Promise<void> {
  try {
    const target = await fileToReplace(path);
    await (target === undefined ? writeFile(path, bytes) : replaceFile(target, bytes));
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Where `path` leads, since a link must stay one. A device or a pipe is not replaced at all. */
async function fileToReplace(path: string): Promise<string | undefined> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing) return path;
  return existing.isFile() ? realpath(path) : undefined;
}

async function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  const staged = `${path}.${process.pid}.partial`;
  try {
    await writeFile(staged, bytes, { flush: true });
    await rename(staged, path);
  } catch (error) {
    await rm(staged, { force: true });
    throw error;
  }
}
