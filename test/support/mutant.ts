import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import * as errors from '@ritz/errors';
import * as expression from '@ritz/expression';
import * as field from '@ritz/field';
import * as linalg from '@ritz/linalg';
import * as model from '@ritz/model';
import { build } from 'esbuild';
import { expect } from 'vitest';

/** The exports of `entry`, a module's text in a folder of packages/online, with one piece of one file there replaced. */
export async function mutant(folder, entry, { file, text, replacement }) {
  const source = readFileSync(folder + file, 'utf8');
  expect(source).toContain(text);
  const contents = source.replace(text, replacement);
  const setup = (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      path === folder + file ? { contents, loader: 'ts' } : undefined,
    );
  const { outputFiles } = await build({
    stdin: { contents: entry, resolveDir: folder },
    bundle: true,
    packages: 'external',
    format: 'cjs',
    write: false,
    plugins: [{ name: 'mutate', setup }],
  });
  const workspaces = { expression, errors, field, linalg, model };
  const module = { exports: {} };
  const require = (name) =>
    workspaces[name.replace('@ritz/', '')] ?? createRequire(import.meta.url)(name);
  compileFunction(outputFiles[0].text, ['module', 'require'])(module, require);
  return module.exports;
}
