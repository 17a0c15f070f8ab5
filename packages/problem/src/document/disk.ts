import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError, quote, unknownName } from '@ritz/errors';
import { referencedFiles } from './affine-parts.ts';
import { withIncludes } from './includes.ts';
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
  const placeOf = (name: string): string => resolve(dirname(path), name.replaceAll('\\', '/'));
  const read = async (names: readonly string[]): Promise<Map<string, Uint8Array>> => {
    const files = new Map<string, Uint8Array>();
    for (const name of names) {
      const file = placeOf(name);
      const bytes = byPath.get(file) ?? (await readBytes(file, `${path}: ${name}`));
      byPath.set(file, bytes);
      files.set(name, bytes);
    }
    return files;
  };
  // What is read goes into the model file and to a server, and nobody looks through a mesh for paths.
  const readIncluded = (names: readonly string[]): Promise<Map<string, Uint8Array>> => {
    const folders = [placeOf('.'), dirname(placeOf(document.mesh!.file!))];
    const isInside = (name: string): boolean =>
      folders.some((folder) => placeOf(name).startsWith(join(folder, sep)));
    const stray = names.find((name) => !isInside(name));
    if (stray === undefined) return read(names);
    throw new InputError(
      `${path}: the mesh includes ${quote(stray)}, which is outside its own folder and the ` +
        "document's; put the file in one of them, and mend the *INCLUDE line",
    );
  };
  const files = await read(referencedFiles(document));
  return { document, files: await withIncludes({ document, files }, readIncluded) };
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
