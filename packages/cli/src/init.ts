import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, parse as parsePath, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileError, InputError } from '@ritz/errors';
import { readExample } from '@ritz/problem/document';
import { checkModelName } from '@ritz/schema';
import { parse, stringify } from 'yaml';
import { installation } from './installation.ts';
import { starter } from './starter.ts';

export async function init(path: string, example?: string): Promise<void> {
  if (!/\.(ya?ml|json)$/i.test(path)) {
    throw new InputError(`${path}: give a file that ends in .yaml or .json, such as problem.yaml`);
  }
  const folder = dirname(path);
  const { text, files } = await (example === undefined ? fromStarter(path) : fromExample(example));
  const schema = schemaFrom(folder);
  const document = /\.json$/i.test(path)
    ? `${JSON.stringify({ $schema: schema, ...(parse(text) as object) }, null, 2)}\n`
    : `# yaml-language-server: $schema=${schema}\n${text}`;
  const contents = new Map<string, string | Uint8Array>([[path, document]]);
  for (const [name, bytes] of files) contents.set(join(folder, name), bytes);

  const taken = [...contents.keys()].find((file) => existsSync(file));
  if (taken !== undefined) {
    throw new InputError(`${taken} is there already; remove it, or name a file in another folder`);
  }
  for (const [file, content] of contents) {
    await mkdir(dirname(file), { recursive: true })
      .then(() => writeFile(file, content, { flag: 'wx' }))
      .catch((error: unknown) => Promise.reject(fileError('write', file, error)));
    console.error(`wrote ${file}`);
  }
  console.error(`next: ritz check ${path}, then ritz train ${path}`);
}

interface Template {
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** The model takes the file's name, if that can name one. */
async function fromStarter(path: string): Promise<Template> {
  let { name } = parsePath(path);
  try {
    checkModelName(name);
  } catch {
    name = 'problem';
  }
  return { text: starter(stringify(name).trim()), files: new Map() };
}

async function fromExample(name: string): Promise<Template> {
  const { examplesFolder } = installation;
  const { files } = await readExample(examplesFolder, name);
  return { text: await readFile(join(examplesFolder, name, 'problem.yaml'), 'utf8'), files };
}

/**
 * The installed schema, which an upgrade keeps current. Within a project that has Ritz installed the
 * path is relative, so that it holds in every copy of the project.
 */
function schemaFrom(folder: string): string {
  const file = fileURLToPath(installation.problemSchema);
  const [project, inModules] = file.split(`${sep}node_modules${sep}`);
  if (!inModules || !(resolve(folder) + sep).startsWith(project + sep)) {
    return installation.problemSchema.href;
  }
  const path = relative(folder, file).replaceAll(sep, '/');
  return path.startsWith('.') ? path : `./${path}`;
}
