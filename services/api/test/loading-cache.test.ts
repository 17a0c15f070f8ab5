import { expect, it, vi } from 'vitest';
import { bytesIn } from '@ritz/model';
import { answersOf } from '@ritz/operations';
import { Arena } from '../../../packages/linalg/src/arena.ts';
import {
  dense,
  dice,
  identity,
  range,
  system,
  trained,
} from '../../../packages/training/test/systems.ts';
import { LoadingCache, modelBytes } from '../src/loading-cache.ts';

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

it('counts the arrays that a model takes when it is swept', () => {
  const { vector } = dice(1);
  const n = 40;
  const { model } = trained(
    system({
      parameters: { a: [1e-4, 1e4, 'log'] },
      operator: [
        [1, identity(n)],
        ['a', dense(n, (i, j) => (i === j ? 10 ** (i / 5 - 4) : 0))],
      ],
      load: [[1, vector(n)]],
      outputs: { first: { linear: [[1, vector(n)]] } },
      training: { maxSize: 24, tolerance: 1e-12 },
    }),
  );
  model.outputs = range(40).map((k) => ({ ...model.outputs[0], name: `s${k}` }));
  model.expressions = [{ name: 'sum', expression: 's0 + s1', place: 40 }];

  const reserve = vi.spyOn(Arena.prototype, 'reserve');
  const held = () => reserve.mock.calls.reduce((sum, [bytes]) => sum + bytes, bytesIn(model));
  const answers = answersOf('id', model);
  const [counted, before] = [modelBytes(model, { answers }), held()];
  Array.from(answers.sweep({ points: range(8).map((k) => ({ a: k + 1 })) }));
  const after = held();
  reserve.mockRestore();
  expect(after).toBeGreaterThan(1.5 * before);
  expect(counted).toBeGreaterThan(after);
  expect(counted).toBeLessThan(1.2 * after);
});
