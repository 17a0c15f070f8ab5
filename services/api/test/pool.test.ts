import { EventEmitter } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { PATIENTLY } from '../../../test/support/ritz.ts';
import { LIMITS } from '../src/limits.ts';
import { Pool } from '../src/pool/pool.ts';

/** A thread whose input says what to do. Otherwise it tells what it was sent. */
const ENTRY = new URL('./pool-thread.js', import.meta.url);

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

it('sends a thread each model once', async () => {
  const { run } = openPool(1);
  const results = [];
  for (const id of 'aaba')
    results.push(await run('echo', { model: { id, summary: {}, model: {} } }));
  expect(results.map(({ sent }) => sent)).toEqual([true, false, true, false]);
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
  expect(await leaver).toMatchObject({ status: 499 });
  expect(pool.counts).toEqual({ running: 1, waiting: waiting.length });
  spinning.leave();
  for (const result of await Promise.all(waiting)) expect(result).toHaveProperty('threadId');
  await vi.waitFor(() => expect(pool.counts).toEqual({ running: 0, waiting: 0 }), PATIENTLY);
});

it('ends a thread that overruns its limit', async () => {
  const { run } = openPool(1);
  // The grace is 5 s, which the limit takes back.
  expect(await run('spin', { seconds: -5 })).toMatchObject({
    status: 422,
    message: expect.stringMatching(/s of work; ask for less/),
  });
  expect(await run('echo')).toHaveProperty('threadId');
});
