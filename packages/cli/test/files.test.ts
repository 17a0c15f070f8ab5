import { chmod, readFile, readlink, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { checkWritable, writeOutput } from '../src/files.ts';

it('writes to the file that a link leads to, and keeps the link', async () => {
  const folder = await temporaryFolder();
  const [file, link] = [join(folder, 'a.ritz'), join(folder, 'current.ritz')];
  await writeFile(file, 'old');
  await symlink('a.ritz', link);
  await checkWritable(link);
  await writeOutput(link, Buffer.from('new'));
  expect([await readlink(link), await readFile(file, 'utf8')]).toEqual(['a.ritz', 'new']);
});

// Root may write anywhere.
it.skipIf(process.getuid?.() === 0)('foresees that a closed folder takes no new file', async () => {
  const folder = await temporaryFolder();
  const file = join(folder, 'a.ritz');
  await writeFile(file, 'old');
  await chmod(folder, 0o555);
  const check = checkWritable(file).finally(() => chmod(folder, 0o755));
  await expect(check).rejects.toThrow(/permission is denied/);
});
