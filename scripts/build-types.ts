// The types of the API, from openapi.yaml, and the declarations that the package ships.
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { replaceFile } from './replace-file.ts';
import { unlessCurrent } from './unless-current.ts';

const GENERATED = 'packages/client/generated';
const SCHEMA = `${GENERATED}/schema.d.ts`;
const DECLARATIONS = `${GENERATED}/declarations.json`;

/** The files that the public types come from. Each must state its types in full. */
const PUBLIC = [
  ...['index', 'client', 'errors', 'types', 'wait'].map((name) => `client/src/${name}.ts`),
  ...['index', 'model'].map((name) => `library/src/${name}.ts`),
  'errors/src/input-error.ts',
];
/** Where, among those, to find what they import from another workspace. */
const WORKSPACES: Readonly<Record<string, string>> = {
  '@ritz/client': '../../client/src/index.ts',
  '@ritz/errors': '../../errors/src/input-error.ts',
};

export function generateApiTypes(): Promise<void> {
  const inputs = ['openapi.yaml', import.meta.filename];
  return unlessCurrent(`${SCHEMA}.sha256`, inputs, async () => {
    const { default: generate, astToString } = await import('openapi-typescript');
    const types = await generate(pathToFileURL('openapi.yaml'), { defaultNonNullable: false });
    await replaceFile(SCHEMA, astToString(types));
  });
}

/** The text of each declaration file, by its path in dist/types/. */
export async function buildDeclarations(): Promise<Record<string, string>> {
  await generateApiTypes();
  const inputs = [...PUBLIC.map((path) => join('packages', path)), import.meta.filename];
  await unlessCurrent(`${DECLARATIONS}.sha256`, inputs, async () => {
    const files = await Promise.all(PUBLIC.map(declare));
    await replaceFile(DECLARATIONS, JSON.stringify(Object.fromEntries(files)));
  });
  return {
    ...(JSON.parse(await readFile(DECLARATIONS, 'utf8')) as Record<string, string>),
    [posix.relative('packages', SCHEMA)]: await readFile(SCHEMA, 'utf8'),
  };
}

async function declare(path: string): Promise<[path: string, text: string]> {
  const { default: ts } = await import('typescript');
  const source = await readFile(join('packages', path), 'utf8');
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, { fileName: path });
  for (const { messageText } of diagnostics) {
    throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  }
  const text = outputText.replace(/(?<= from ')[^']+/g, (name) =>
    (WORKSPACES[name] ?? name).replace(/\.ts$/, '.js'),
  );
  return [path.replace(/\.ts$/, '.d.ts'), text];
}
