import { InputError } from '@ritz/errors';
import { StoreUnavailableError } from '@ritz/storage';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { ModelRefs } from '../src/model-refs.ts';

let resolve, refs;
beforeEach(async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  resolve = vi.fn().mockResolvedValue('old');
  refs = new ModelRefs({ resolve });
  await refs.resolve('fin');
  resolve.mockReset().mockResolvedValue('new');
});
afterEach(() => void vi.useRealTimers());
const pass = (milliseconds) => vi.advanceTimersByTimeAsync(milliseconds);

it('never waits for a name in steady use, and asks once a second', async () => {
  await pass(900);
  expect([refs.peek('fin'), resolve.mock.calls.length]).toEqual(['old', 0]);
  await pass(200);
  expect([refs.peek('fin'), refs.peek('fin'), resolve.mock.calls.length]).toEqual([
    'old',
    'old',
    1,
  ]);
  await pass(0);
  expect(refs.peek('fin')).toBe('new');
});

it('waits for a name that has lain idle', async () => {
  await pass(60_000);
  expect(await refs.resolve('fin')).toBe('new');
});

it('keeps a name and its id while the store refuses, even if told of a new model', async () => {
  resolve.mockRejectedValue(new StoreUnavailableError('down'));
  await pass(60_000);
  refs.expect('fin', 'new');
  expect([await refs.resolve('fin'), await refs.resolve('old')]).toEqual(['old', 'old']);
  await expect(refs.resolve('other')).rejects.toThrow('down');
  resolve.mockResolvedValue('new');
  await pass(1000);
  refs.peek('fin');
  await pass(0);
  expect(refs.peek('fin')).toBe('new');
});

it('waits once, for a second, while the store is silent', async () => {
  resolve.mockReturnValue(new Promise(() => {}));
  await pass(60_000);
  const waiting = refs.resolve('fin');
  await pass(1000);
  expect([await waiting, refs.peek('fin'), refs.peek('old')]).toEqual(['old', 'old', 'old']);
});

it('drops a name whose new model is damaged', async () => {
  resolve.mockRejectedValue(new InputError('damaged'));
  await pass(60_000);
  await expect(refs.resolve('fin')).rejects.toThrow('damaged');
  expect(refs.peek('fin')).toBeUndefined();
});

it('lets no lookup from before a change undo it', async () => {
  let answerLate;
  resolve.mockReturnValueOnce(new Promise((settle) => (answerLate = settle)));
  await pass(1000);
  refs.peek('fin');
  refs.expect('fin', 'new');
  expect(await refs.resolve('fin')).toBe('new');
  answerLate('old');
  await pass(0);
  expect(refs.peek('fin')).toBe('new');
});
