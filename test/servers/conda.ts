// The programs of .ci/environment.yml, which `.ci/conda` installs outside the checkout.
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { skipWithout } from './process.ts';

const PREFIX = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ritz', 'conda');

/** The path of one of the environment's programs, such as `python`. */
export const condaProgram = (name: string) => join(PREFIX, 'bin', name);

/** Whether the environment has a package. If not, tests skip with a warning, or fail under CI. */
export function condaHas(name: string): boolean {
  const folder = join(PREFIX, 'conda-meta');
  // Each installed package has a record there, named NAME-VERSION-BUILD.json.
  const records = existsSync(folder) ? readdirSync(folder) : [];
  const found = records.some((file) => file.split('-').slice(0, -2).join('-') === name);
  return found || skipWithout(`${name} is not installed (run .ci/conda)`);
}
