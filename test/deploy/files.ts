import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'yaml';
import { temporaryFolder } from '../servers/folder.ts';
import { installed } from '../servers/process.ts';
import { ROOT, run } from '../support/checkout.ts';

export const composeAvailable = installed(['docker-compose'], 'docker-compose');

export const read = (path) => readFileSync(ROOT + path, 'utf8');

/** Each instruction of the Dockerfile, as its keyword and the rest. */
export const instructions = read('deploy/Dockerfile')
  .replaceAll('\\\n', '')
  .split('\n')
  .filter((line) => /^[A-Z]/.test(line))
  .map((line) => /^(\w+) +(.*)$/.exec(line).slice(1));

export const SECRETS = {
  RITZ_API_KEYS: 'train:a-key-of-some-length',
  REDIS_PASSWORD: 'redis-secret',
  AWS_ACCESS_KEY_ID: 's3-user',
  AWS_SECRET_ACCESS_KEY: 's3-secret',
};

/** docker-compose.yml as Compose reads it, with these values filled into .env.example. */
export async function composeConfig(values) {
  const file = join(await temporaryFolder(), 'env');
  const fill = (line, name) => (name in values ? `${name}=${values[name]}` : line);
  await writeFile(file, read('.env.example').replace(/^(\w+)=.*/gm, fill));
  const unset = Object.fromEntries(Object.keys(SECRETS).map((name) => [name, undefined]));
  return parse(await run(['docker-compose', '--env-file', file, 'config'], ROOT, unset));
}
