import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { replaceFile } from './replace-file.ts';

/** Runs `make`, unless the file `stamp` says that it last ran on the same `inputs`. */
export async function unlessCurrent(
  stamp: string,
  inputs: readonly string[],
  make: () => Promise<void>,
): Promise<void> {
  const hash = createHash('sha256');
  for (const path of inputs) hash.update(path).update(await readFile(path));
  const digest = hash.digest('hex');
  if ((await readFile(stamp, 'utf8').catch(() => '')) === digest) return;
  await make();
  await replaceFile(stamp, digest);
}
