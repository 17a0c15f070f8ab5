import { createHash } from 'node:crypto';
import { truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { loadModel } from '../src/index.ts';

it('reads a section of 2 GiB to its end', async () => {
  const online = { offset: 0, length: 2 ** 31, sha256: '', content: {} };
  const header = Buffer.from(JSON.stringify({ createdAt: '', sections: { online } }));
  const preamble = Buffer.from('RITZMODL'.padEnd(16, '\0'));
  preamble.writeUInt32LE(1, 8);
  preamble.writeUInt32LE(header.length, 12);
  const start = Buffer.concat([preamble, createHash('sha256').update(header).digest(), header]);
  const path = join(await temporaryFolder(), 'large.ritz');
  await writeFile(path, start);
  await truncate(path, start.length + online.length);
  await expect(loadModel(path)).rejects.toThrow(/online section does not match its checksum/);
});
