import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** For installing and building. A limit for a hang, not for speed. */
export const INSTALLING = { timeout: 900_000 };

/** Settings that hide from a child this checkout's tools, and the npm that runs the tests. */
export const outsideEnv = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(lifecycle|package|config_local_prefix)|^NODE_(ENV|PATH)$/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

/** Gives the standard output of a command, which must succeed. */
export async function run([command, ...args], cwd, env = {}) {
  const options = { cwd, env: { ...process.env, ...outsideEnv, ...env } };
  return (await promisify(execFile)(command, args, options)).stdout;
}

/** Copies what a clone would have, were the work tree committed. */
export async function copyCheckout(folder, wanted = Boolean) {
  const listing = ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const path of (await run(listing, ROOT)).split('\0').slice(0, -1).filter(wanted)) {
    if (existsSync(ROOT + path)) await cp(ROOT + path, join(folder, path));
  }
}
