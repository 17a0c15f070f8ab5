import { EventEmitter } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { PATIENTLY } from '../../../test/support/ritz.ts';
import { LIMITS } from '../src/limits.ts';
import { Pool } from '../src/pool/pool.ts';

/** A thread whose input says what to do. Otherwise it tells what it was sent. */
const ENTRY =
  new URL(`data:text/javascript,import { parentPort, threadId } from 'node:worker_threads';
  parentPort.on('message', ({ input, newModel, keep }) => {
    while (input === 'spin');
    if (input === 'throw') throw new TypeError('a bug');
    parentPort.postMessage({ result: { threadId, sent: newModel !== undefined, keep } });
  });`);

function openPool(size) {
  const pool = new Pool(ENTRY, size, 600);
  onTestFinished(() => pool.close());
  const run = (input, options = {}) => {
    const response = new EventEmitter();
    const result = pool.run('optimize', input, { response, ...options });
    return Object.assign(
      result.catch((error) => error),
      { leave: () => response.emit('close') },
    );
  };
  return { pool, run };
}

const model = (id, mebibytes) => ({ id, summary: {}, model: new Uint8Array(mebibytes * 2 ** 20) });

it('sends a thread each model once, and has it drop the oldest', async () => {
  const { run } = openPool(2);
  const [a, b, c] = [model('a', 12), model('b', 12), model('c', 12)];
  const results = [];
  for (const model of [a, a, b, c, a]) results.push(await run('echo', { model }));
  expect(results.map(({ sent }) => sent)).toEqual([true, false, true, true, true]);
  expect(results.at(-1).keep).toEqual(['a', 'c']);
  expect(new Set(results.map(({ threadId }) => threadId)).size).toBe(1);
});

it('works beside a busy thread, and outlives one that fails', async () => {
  const { run } = openPool(2);
  const spinning = run('spin');
  expect(await run('throw')).toMatchObject({ message: 'a bug' });
  expect(await run('echo')).toHaveProperty('threadId');
  spinning.leave();
  expect(await spinning).toMatchObject({ status: 499 });
});

it('refuses more than may wait, and gives up the work of those who leave', async () => {
  const { pool, run } = openPool(1);
  const spinning = run('spin');
  const [leaver, ...waiting] = Array.from({ length: LIMITS.waiting }, () => run('echo'));
  expect(await run('echo')).toMatchObject({ status: 503 });
  leaver.leave();
  expect(pool.counts).toEqual({ running: 1, waiting: waiting.length });
  spinning.leave();
  for (const result of await Promise.all(waiting)) expect(result).toHaveProperty('threadId');
  await vi.waitFor(() => expect(pool.counts).toEqual({ running: 0, waiting: 0 }), PATIENTLY);
});

it('ends a thread that overruns its limit', async () => {
  const { run } = openPool(1);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const spinning = run('spin', { seconds: 2 });
  await vi.advanceTimersByTimeAsync(7000);
  expect(await spinning).toMatchObject({
    status: 422,
    message: expect.stringMatching(/more than 2 s/),
  });
  expect(await run('echo')).toHaveProperty('threadId');
});
