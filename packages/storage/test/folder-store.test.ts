import { mkdir, readdir, utimes, writeFile } from 'node:fs/promises';
import { FolderStore, StoreUnavailableError } from '@ritz/storage';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';

const ONE = new Uint8Array([1]);

it('never shows an object half written', async () => {
  const store = new FolderStore(await temporaryFolder());
  const version = (fill) => Buffer.alloc(2 ** 21, fill);
  await store.put('a', version(0));
  let writing = true;
  const writes = Promise.all([1, 2, 3, 4].map((fill) => store.put('a', version(fill))));
  void writes.finally(() => (writing = false));
  while (writing) {
    const seen = await store.get('a');
    expect(version(seen[0]).equals(seen)).toBe(true);
    expect(await store.list('')).toEqual({ keys: ['a'] });
  }
  await writes;
});

it('lists no stray file, and removes what a dead writer left', async () => {
  const folder = await temporaryFolder();
  await mkdir(`${folder}/.staging`);
  for (const name of ['.staging/old', '.staging/in-use', '.DS_Store']) {
    await writeFile(`${folder}/${name}`, 'x');
  }
  await utimes(`${folder}/.staging/old`, 0, 0);
  const store = new FolderStore(folder);
  await store.put('a', ONE);
  expect(await store.list('')).toEqual({ keys: ['a'] });
  expect(await readdir(`${folder}/.staging`)).toEqual(['in-use']);
});

it('lists nothing outside its folder', async () => {
  const folder = await temporaryFolder();
  await writeFile(`${folder}/outside`, 'x');
  const store = new FolderStore(`${folder}/store`);
  await store.put('a', ONE);
  expect(await store.list('../')).toEqual({ keys: [] });
});

it('removes emptied folders, without failing a write into one', async () => {
  const folder = await temporaryFolder();
  const store = new FolderStore(folder);
  const churn = async (key) => {
    for (let round = 0; round < 40; round++) {
      await store.put(key, ONE);
      await store.delete(key);
    }
  };
  await Promise.all(['a/b/1', 'a/b/2', 'a/c/3'].map(churn));
  expect(await readdir(folder)).toEqual(['.staging']);
});

it('says so when its folder cannot be made', async () => {
  const file = `${await temporaryFolder()}/file`;
  await writeFile(file, 'x');
  await expect(new FolderStore(file).check()).rejects.toThrow(StoreUnavailableError);
  await expect(new FolderStore(file).put('a', ONE)).rejects.toThrow(file);
});
