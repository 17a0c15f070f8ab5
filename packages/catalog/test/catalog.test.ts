import { createHash, randomUUID } from 'node:crypto';
import { Catalog, Uploads, uploadsOf } from '@ritz/catalog';
import { InputError } from '@ritz/errors';
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { FolderStore, S3Store, StoreUnavailableError } from '@ritz/storage';
import { trainModel } from '@ritz/training';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { startFakeS3 } from '../../../test/servers/fake-s3.ts';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { springs } from '../../../test/support/springs.ts';

const bytes = (text) => Buffer.from(text);
const sha256 = (text) => createHash('sha256').update(text).digest('hex');

let tiny, server, store, catalog, uploads;
beforeAll(async () => {
  tiny = await checkModelFile(
    trainModel(springs({ unknowns: 3 }).source, () => {}),
    'tiny',
  );
  server = await startFakeS3();
});
afterAll(() => server?.stop());
afterEach(() => vi.restoreAllMocks() && store.close());

/** A model file like no other, with a large source. */
async function newModel(name = 'fin') {
  const source = { document: randomUUID(), files: new Map([['a.mtx', new Uint8Array(100_000)]]) };
  return encodeModelFile({
    producer: '0',
    model: { ...tiny.model, name },
    field: await tiny.readField(),
    source,
  });
}

async function addNew(name) {
  const model = await newModel(name);
  await catalog.add(model.bytes);
  return model;
}

const listed = async () => (await catalog.list({ limit: 50 })).items.map(({ id }) => id);
const keys = async () => (await store.list('')).keys;

/** Runs `action` as a process that dies after so many writes. Gives whether it got to its end. */
function dyingAfter(writes, action) {
  const write = (method) => async (key, data) => {
    if (writes-- <= 0) throw new StoreUnavailableError('died');
    await store[method](key, data);
  };
  const [get, list] = [store.get.bind(store), store.list.bind(store)];
  return action(new Catalog({ get, list, put: write('put'), delete: write('delete') })).then(
    () => true,
    (error) => (error.message === 'died' ? false : Promise.reject(error)),
  );
}

describe.each([
  ['a folder', async () => new FolderStore(await temporaryFolder())],
  ['S3', async () => new S3Store({ ...server, bucket: randomUUID() })],
])('a catalog in %s', (_, open) => {
  beforeEach(async () => {
    store = await open();
    catalog = new Catalog(store);
    uploads = new Uploads(store);
  });

  it('gives a model back by id and by name, however often it is added', async () => {
    const { id, bytes: file } = await newModel();
    const summary = await catalog.add(file);
    expect(await catalog.add(file)).toEqual(summary);
    expect(summary).toMatchObject({ id, name: 'fin' });
    expect([await catalog.resolve(id), await catalog.resolve('fin')]).toEqual([id, id]);
    expect(await catalog.summary(id)).toEqual(summary);
    expect(await catalog.list({ limit: 1 })).toEqual({ items: [summary] });
    expect(sha256(await catalog.file(id))).toBe(sha256(file));
    expect(await keys()).toHaveLength(4);
  });

  it('knows nothing that was not added', async () => {
    await addNew('fin');
    for (const ref of ['0'.repeat(32), 'fi', 'Fin', '../fin', '']) {
      for (const method of ['resolve', 'summary', 'file', 'open']) {
        expect(await catalog[method](ref)).toBeUndefined();
      }
      expect(await catalog.delete(ref)).toBe(false);
    }
  });

  it('opens a model without reading its source', async () => {
    const { id, bytes: file } = await addNew();
    const get = vi.spyOn(store, 'get');
    const opened = await catalog.open(id);
    const read = get.mock.settledResults.reduce((sum, { value }) => sum + value.length, 0);
    expect(read).toBeLessThan(file.length - 90_000);
    expect((await opened.readSource()).files.get('a.mtx')).toHaveLength(100_000);
    await catalog.delete(id);
    await expect(opened.readField()).rejects.toThrow(`model ${id} is no longer in the store`);
  });

  it('gives a name to a model that was made from another only if that one has it', async () => {
    const [older, newer] = [await addNew(), await addNew()];
    const [late, next] = [await newModel(), await newModel()];
    for (let k = 0; k < 2; k++) await catalog.add(late.bytes, older.id);
    expect(await catalog.resolve('fin')).toBe(newer.id);
    expect(await catalog.resolve(late.id)).toBe(late.id);
    for (let k = 0; k < 2; k++) await catalog.add(next.bytes, newer.id);
    expect(await catalog.resolve('fin')).toBe(next.id);
    expect(await listed()).toHaveLength(4);
  });

  it('moves a name by adding, adding again and deleting, with a clock that runs back', async () => {
    const older = await addNew();
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() - 60_000);
    const newer = await addNew();
    expect(await catalog.resolve('fin')).toBe(newer.id);
    await catalog.add(older.bytes);
    expect(await catalog.resolve('fin')).toBe(older.id);
    expect(await listed()).toEqual([older.id, newer.id]);
    expect(await catalog.delete(older.id)).toBe(true);
    expect(await catalog.resolve('fin')).toBe(newer.id);
    await catalog.delete(newer.id);
    expect(await catalog.resolve('fin')).toBeUndefined();
    expect(await keys()).toEqual([]);
  });

  it('lists each model once after replicas add at the same time', async () => {
    const models = [await newModel(), await newModel()];
    await Promise.all([...models, ...models].map((model) => new Catalog(store).add(model.bytes)));
    const ids = await listed();
    expect(ids.toSorted()).toEqual(models.map(({ id }) => id).sort());
    expect(await catalog.resolve('fin')).toBe(ids[0]);
  });

  it('shows a model whole or not at all, wherever its writer dies', async () => {
    const [older, newer] = [await addNew(), await newModel()];
    const steps = [
      { action: (own) => own.add(newer.bytes), after: [newer.id, older.id] },
      { action: (own) => own.add(older.bytes), after: [older.id, newer.id] },
      { action: (own) => own.delete(older.id), after: [newer.id] },
    ];
    for (const { action, after } of steps) {
      const before = await listed();
      for (let writes = 0; !(await dyingAfter(writes, action)); writes++) {
        const ids = await listed();
        expect([before, after]).toContainEqual(ids);
        expect(await catalog.resolve('fin')).toBe(ids[0]);
        for (const id of ids) expect(await catalog.file(id)).toBeDefined();
      }
      expect(await listed()).toEqual(after);
    }
  });

  it('pages newest first, past leftovers, and unmoved by later changes', async () => {
    const ids = [];
    for (const name of ['a', 'b', 'c', 'd']) {
      ids.unshift((await addNew(name)).id);
      await dyingAfter(3, async (own) => own.add((await newModel(name)).bytes));
    }
    await store.put('order/0-stray', bytes(''));
    const first = await catalog.list({ limit: 2 });
    await addNew('e');
    await catalog.delete(ids[1]);
    const second = await catalog.list({ limit: 2, cursor: first.next });
    expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(ids);
    expect(second.next).toBeUndefined();
    await expect(catalog.list({ limit: 2, cursor: '../x' })).rejects.toThrow(InputError);
  });

  it('stores nothing of a corrupt file', async () => {
    const { bytes: file } = await newModel();
    file[file.length - 100] ^= 1;
    await expect(catalog.add(file)).rejects.toThrow(InputError);
    expect(await keys()).toEqual([]);
  });

  it('refuses a stored file that is damaged or is another, until it is added again', async () => {
    const { id, bytes: file } = await addNew();
    for (const wrong of [file.subarray(0, 200), (await newModel()).bytes]) {
      await store.put(`models/${id}/model.ritz`, wrong);
      await expect(catalog.open(id)).rejects.toThrow(`model ${id}`);
      await expect(catalog.file(id)).rejects.toThrow(`model ${id}`);
    }
    await catalog.add(file);
    expect((await catalog.open(id)).id).toBe(id);
  });

  it.each([
    ['{"version":1,"en', /is damaged/],
    ['{"version":2}', /format 2/],
  ])('does not let a name slip past the manifest %s', async (manifest, cause) => {
    const [older, { id }] = [await addNew(), await addNew()];
    await store.put(`models/${id}/manifest.json`, bytes(manifest));
    await expect(catalog.resolve('fin')).rejects.toThrow(cause);
    expect(await listed()).toEqual([older.id]);
    expect(await catalog.delete(await catalog.resolve(id))).toBe(true);
    expect(await catalog.resolve('fin')).toBe(older.id);
  });

  it('reads format 1 as documented', async () => {
    const { id, bytes: file } = await newModel();
    const [entry, summary] = [`998232774399999-${id}`, { id, name: 'fin' }];
    await store.put(`models/${id}/model.ritz`, file);
    await store.put(
      `models/${id}/manifest.json`,
      bytes(JSON.stringify({ version: 1, entry, summary })),
    );
    await store.put(`order/${entry}`, bytes(''));
    await store.put(`names/${sha256('fin')}/${entry}`, bytes(''));
    await store.put(`uploads/job/${sha256('a.mtx')}`, bytes('1'));
    expect(await listed()).toEqual([id]);
    expect((await catalog.open(await catalog.resolve('fin'))).id).toBe(id);
    expect((await uploads.get('job', ['a.mtx'])).get('a.mtx')).toHaveLength(1);
  });

  it('finds the uploads of a job that release 0.1 queued under an idempotency key', async () => {
    await store.put(`uploads/job/print/${sha256('a.mtx')}`, bytes('1'));
    const place = uploadsOf({ id: 'job', task: { version: 1, fingerprint: 'print' } });
    expect((await uploads.get(place, ['a.mtx'])).get('a.mtx')).toHaveLength(1);
  });

  it("keeps each job's uploads, whatever their names", async () => {
    const [job, other] = [randomUUID(), randomUUID()];
    const names = ['a.mtx', 'A.mtx', '../../up', 'C:\\λ 1', 'x'.repeat(900)];
    await uploads.put(job, new Map(names.map((name) => [name, bytes(name)])));
    await uploads.put(other, new Map([['b.mtx', bytes('')]]));
    const files = await uploads.get(job, names);
    expect([...files].map(([name, data]) => [name, Buffer.from(data).toString()])).toEqual(
      names.map((name) => [name, name]),
    );
    await expect(uploads.get(job, ['b.mtx'])).rejects.toThrow(/^b\.mtx: not among/);
    await uploads.delete(job);
    expect(await keys()).toEqual([`uploads/${other}/${sha256('b.mtx')}`]);
  });
});
