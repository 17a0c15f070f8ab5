import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { S3Store } from '@ritz/storage';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';

const bytes = (text) => new TextEncoder().encode(text);
const text = (data) => data && new TextDecoder().decode(data);
const digest = (data) => createHash('sha256').update(data).digest('hex');

export function newBucketOn(start) {
  let server;
  beforeAll(async () => void (server = await start()));
  afterAll(() => server?.stop());
  return async () => new S3Store({ ...server, bucket: randomUUID() });
}

export function behavesAsStore(open, { sortsOtherwise = false } = {}) {
  let store;
  beforeEach(async () => void (store = await open()));
  afterEach(() => store.close());
  const putAll = (keys) => Promise.all(keys.map((key) => store.put(key, bytes(key))));

  it.each([
    ['check', [], undefined],
    ['get', ['a/b'], undefined],
    ['delete', ['a/b'], undefined],
    ['list', [''], { keys: [] }],
  ])('can %s before its folder or bucket exists', async (method, args, expected) => {
    expect(await store[method](...args)).toEqual(expected);
  });

  it('stores, replaces and deletes an object', async () => {
    await store.put('a/b.bin', bytes('the first'));
    await store.put('a/b.bin', bytes('>second<').subarray(1, 7));
    expect(text(await store.get('a/b.bin'))).toBe('second');
    expect(await store.get('a')).toBeUndefined();
    await store.delete('a/b.bin');
    await store.delete('a/b.bin');
    expect(await store.get('a/b.bin')).toBeUndefined();
    expect(await store.list('')).toEqual({ keys: [] });
  });

  it('tells an empty object from an absent one', async () => {
    await store.put('empty', new Uint8Array(0));
    expect(await store.get('empty')).toHaveLength(0);
    expect(await store.get('empty', { start: 0, end: 8 })).toHaveLength(0);
    expect(await store.get('absent', { start: 0, end: 8 })).toBeUndefined();
    expect(await store.get('absent', { start: 0, end: 0 })).toBeUndefined();
  });

  it('reads ranges as slices', async () => {
    const digits = '0123456789';
    await store.put('digits', bytes(digits));
    for (const start of [0, 3, 9, 10, 25]) {
      for (const end of [start, start + 1, start + 4, 2 ** 40]) {
        expect(text(await store.get('digits', { start, end }))).toBe(digits.slice(start, end));
      }
    }
  });

  it('keeps an object too large for one request, and reads across its parts', async () => {
    const large = randomBytes(12 * 2 ** 20 + 17);
    await store.put('large', large);
    expect(digest(await store.get('large'))).toBe(digest(large));
    const [start, end] = [8 * 2 ** 20 - 50, 8 * 2 ** 20 + 50];
    expect([...(await store.get('large', { start, end }))]).toEqual([...large.slice(start, end)]);
    expect(await store.list('')).toEqual({ keys: ['large'] });
  });

  it('lists by prefix, in pages', async () => {
    const keys = ['a/1', 'a/2/x', 'a/2/y', 'a/3', 'ab', 'b/1'];
    await putAll(keys);
    expect(await store.list('a')).toEqual({ keys: keys.slice(0, 5) });
    expect(await store.list('a/2/x')).toEqual({ keys: ['a/2/x'] });
    expect(await store.list('c/')).toEqual({ keys: [] });
    expect(await store.list('a/', { limit: 2 })).toEqual({ keys: keys.slice(0, 2), next: 'a/2/x' });
    await store.delete('a/2/x');
    expect(await store.list('a/', { limit: 2, after: 'a/2/x' })).toEqual({
      keys: ['a/2/y', 'a/3'],
    });
  });

  it('lists more than 1,000 objects', async () => {
    const keys = Array.from({ length: 1003 }, (_, index) => `n/${10_000 + index}`);
    // The emulator shares this thread, so in a long batch the last write would wait past its limit.
    for (let start = 0; start < keys.length; start += 5) await putAll(keys.slice(start, start + 5));
    expect(await store.list('n/')).toEqual({ keys: keys.slice(0, 1000), next: keys[999] });
    expect(await store.list('n/', { after: keys[999] })).toEqual({ keys: keys.slice(1000) });
    expect(await store.list('n/', { limit: 2000 })).toEqual({ keys });
  });

  it.skipIf(sortsOtherwise)('lists in byte order', async () => {
    const keys = ['B', 'a-1', 'a.1', 'a/1', 'a0', 'a_1'];
    await putAll(keys);
    expect(await store.list('')).toEqual({ keys });
  });

  it.each(['', '..', '../x', 'a/../../x', '/x', 'a/', 'a//b', 'a\\b', 'a\0', '.staging/x', 'a%2F'])(
    'refuses the key %j',
    async (key) => {
      await expect(store.put(key, bytes('x'))).rejects.toThrow(/is no store key/);
      await expect(store.get(key)).rejects.toThrow(/is no store key/);
      await expect(store.delete(key)).rejects.toThrow(/is no store key/);
    },
  );
}
