import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, unknownName } from '@ritz/errors';
import { readDocument, readProblem } from './disk.ts';
import type { ProblemDocument, ProblemSource } from './schema.ts';

export interface Example {
  readonly name: string;
  readonly description?: string;
  readonly document: ProblemDocument;
}

/** Every `<folder>/<name>/problem.yaml`, in order of name. Their other files are not read. */
export async function listExamples(folder: string): Promise<Example[]> {
  const examples = (await exampleNames(folder)).map(async (name) => {
    const document = await readDocument(documentPath(folder, name));
    return { name, description: document.description, document };
  });
  return Promise.all(examples);
}

/** `name` may be anyone's text: only a listed name reaches the file system. */
export async function readExample(folder: string, name: string): Promise<ProblemSource> {
  const names = await exampleNames(folder);
  if (!names.includes(name)) throw new InputError(unknownName('example', name, names));
  return readProblem(documentPath(folder, name));
}

async function exampleNames(folder: string): Promise<string[]> {
  const names = await readdir(folder);
  return names.filter((name) => existsSync(documentPath(folder, name))).sort();
}

function documentPath(folder: string, name: string): string {
  return join(folder, name, 'problem.yaml');
}
