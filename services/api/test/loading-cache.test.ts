import { expect, it } from 'vitest';
import { bytesIn } from '@ritz/model';
import { LoadingCache } from '../src/loading-cache.ts';

const MIB = 2 ** 20;

function cacheOf(mebibytes) {
  const cache = new LoadingCache(mebibytes * MIB, (size) => size * MIB);
  const loads = [];
  const get = (key, size) => cache.get(key, async () => (loads.push(key), size));
  return { cache, loads, get };
}

it('drops the least recently used to stay within its bytes', async () => {
  const { cache, loads, get } = cacheOf(10);
  for (const key of 'abacab') await get(key, 4);
  expect(loads.join('')).toBe('abcb');
  expect(cache.counts.bytes).toBeLessThanOrEqual(10 * MIB);
});

it('keeps a value that is larger than itself, alone', async () => {
  const { loads, get } = cacheOf(10);
  await get('a', 1);
  await get('b', 50);
  await get('b', 50);
  await get('a', 1);
  expect(loads.join('')).toBe('aba');
});

it('keeps neither a failure nor an absence', async () => {
  const { cache, get } = cacheOf(10);
  await expect(cache.get('a', () => Promise.reject(new Error('down')))).rejects.toThrow('down');
  expect(await get('a', undefined)).toBeUndefined();
  expect(await get('a', 1)).toBe(1);
});

it('counts the typed arrays at any depth', () => {
  expect(bytesIn({ a: new Float64Array(3), b: [{ c: new Int32Array(2) }, null, 'text'] })).toBe(32);
});
