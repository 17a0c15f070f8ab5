import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { InputError, unknownName } from '@ritz/errors';
import { referencedFiles } from './affine-parts.ts';
import { LIMITS } from './limits.ts';
import { parseDocument } from './parse.ts';
import type { ProblemDocument, ProblemSource } from './schema.ts';

/**
 * Reads a document, and its files relative to it. It follows any path that the document names, so
 * it is for the user's own documents and never for submitted ones.
 */
export async function readProblem(path: string): Promise<ProblemSource> {
  const document = await readDocument(path);
  const byPath = new Map<string, Uint8Array>();
  const files = new Map<string, Uint8Array>();
  for (const name of referencedFiles(document)) {
    const file = resolve(dirname(path), name.replaceAll('\\', '/'));
    const bytes = byPath.get(file) ?? (await readBytes(file, `${path}: ${name}`));
    byPath.set(file, bytes);
    files.set(name, bytes);
  }
  return { document, files };
}

export async function readDocument(path: string): Promise<ProblemDocument> {
  return parseDocument(await readBytes(path, path), path);
}

async function readBytes(path: string, label: string): Promise<Uint8Array> {
  let fault: string;
  try {
    const status = await stat(path);
    if (status.isDirectory()) fault = 'this is a folder; name a file in it';
    else if (status.size <= LIMITS.fileBytes) return await readFile(path);
    else fault = `the file is over the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    fault = code === 'ENOENT' ? await notFound(path) : `the file cannot be read (${message})`;
  }
  throw new InputError(`${label}: ${fault}`);
}

async function notFound(path: string): Promise<string> {
  const others = await readdir(dirname(path)).catch(() => []);
  const nearest = others.length > 0 ? `: ${unknownName('file', basename(path), others)}` : '';
  return `not found in ${dirname(path)}${nearest}`;
}
