import { randomUUID } from 'node:crypto';
import { readdir, readFile, rm, utimes, writeFile } from 'node:fs/promises';
import { LocalQueue, QueueUnavailableError } from '@ritz/jobs';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { breakDisk } from '../../../test/support/disk.ts';
import { startChild } from './child.ts';
import { echo, eventually, reaches } from './processors.ts';

const id = randomUUID();
let folder, queue;
beforeEach(async () => void (folder = await temporaryFolder()));
afterEach(() => queue?.close());
const open = async () => (queue = await LocalQueue.open(folder));

/** A job in format 1, written out so that a change of format fails here. */
const storeRunningJob = (failures) =>
  writeFile(
    `${folder}/${id}.json`,
    `{"version":1,"id":"${id}","sequence":7,"task":"old","status":{"state":"running",
      "createdAt":"2026-01-01T00:00:00.000Z","failures":${failures},"run":"r"}}`,
  );

it('keeps its jobs and their order when its process is killed, and admits one process', async () => {
  const ids = [randomUUID(), randomUUID(), randomUUID()];
  await open();
  for (const each of ids) await queue.submit(each, each);
  await queue.cancel(ids[2]);
  await queue.close();
  const child = await startChild('doomed-consumer.ts', folder);
  await expect(open()).rejects.toThrow(`process ${child.pid} is using ${folder}`);
  // However long it is paused, its folder stays its own.
  process.kill(child.pid, 'SIGSTOP');
  await utimes(`${folder}/.lock`, new Date(), new Date(Date.now() - 11_000));
  const refusal = await open().catch((error) => error);
  await child.kill();
  expect(refusal.message).toContain(`process ${child.pid} is using ${folder}`);

  await open();
  const { items } = await queue.list({ limit: 9 });
  expect(items.map((job) => job.id)).toEqual(ids.toReversed());
  expect(items.map((job) => job.state)).toEqual(['cancelled', 'queued', 'queued']);
  queue.consume(echo());
  for (const each of ids.slice(0, 2)) await reaches(queue, each, { result: each });
});

it('takes over an old lock whose process id is in use again', async () => {
  await writeFile(`${folder}/.lock`, String(process.ppid));
  await utimes(`${folder}/.lock`, 0, 0);
  await open();
  expect(parseInt(await readFile(`${folder}/.lock`, 'utf8'))).toBe(process.pid);
});

it.runIf(process.platform === 'linux')(
  'tells an owner from a later process of its id',
  async () => {
    await open();
    const claim = await readFile(`${folder}/.lock`, 'utf8');
    await queue.close();
    await writeFile(`${folder}/.lock`, claim.replace(/^\d+/, String(process.ppid)));
    await open();
    expect(await readFile(`${folder}/.lock`, 'utf8')).toBe(claim);
  },
);

it('leaves the folder to an owner in another container, which keeps touching the lock', async () => {
  await writeFile(`${folder}/.lock`, '1\nelsewhere\n5');
  const touching = setInterval(() => utimes(`${folder}/.lock`, new Date(), new Date()), 20);
  const refusal = await open().catch((error) => error);
  clearInterval(touching);
  expect(refusal.message).toContain(`process 1 is using ${folder}`);
});

it('outlives the deletion of its lock, but writes nothing once another has it', async () => {
  const onLost = vi.fn();
  queue = await LocalQueue.open(folder, onLost);
  await rm(`${folder}/.lock`);
  await queue.submit(id, 'task');
  const stored = await readFile(`${folder}/${id}.json`, 'utf8');

  await writeFile(`${folder}/.lock`, '1\nelsewhere\n5');
  await expect(queue.cancel(id)).rejects.toThrow('process 1 has taken over');
  await expect(queue.submit(randomUUID(), 'task')).rejects.toThrow(QueueUnavailableError);
  await queue.close();
  expect(onLost).toHaveBeenCalledOnce();
  expect((await readdir(folder)).sort()).toEqual(['.lock', `${id}.json`]);
  expect(await readFile(`${folder}/${id}.json`, 'utf8')).toBe(stored);
});

it('opens format 1 among stray files, and numbers new jobs after it', async () => {
  await storeRunningJob(3);
  for (const name of ['.staged', 'notes.json', `._${id}.json`]) {
    await writeFile(`${folder}/${name}`, '{');
  }
  await (await open()).submit(randomUUID(), 'new');
  const { items, next } = await queue.list({ limit: 1 });
  expect(items).toMatchObject([{ task: 'new' }]);
  const older = await queue.list({ limit: 1, cursor: next });
  expect(older.items).toMatchObject([{ id, task: 'old', state: 'queued' }]);
  expect(JSON.parse(await readFile(`${folder}/${id}.json`, 'utf8')).status.failures).toBe(4);
});

it('gives up on a job that keeps killing its process', async () => {
  await storeRunningJob(4);
  expect(await (await open()).get(id)).toMatchObject({
    state: 'failed',
    error: { message: expect.stringContaining('died') },
  });
});

it.each([
  ['{"version":2}', 'has format 2, which needs a newer release'],
  ['{"version":1,"id"', 'is damaged'],
  ['null', 'is damaged'],
])('refuses the job file %s by name, and leaves it', async (content, cause) => {
  await writeFile(`${folder}/${id}.json`, content);
  await expect(open()).rejects.toThrow(`${id}.json ${cause}`);
  expect(await readFile(`${folder}/${id}.json`, 'utf8')).toBe(content);
});

it('accepts nothing that it cannot write, and goes on when it can', async () => {
  await (await open()).submit(id, 'accepted');
  const mend = breakDisk('ENOSPC');
  await expect(queue.submit(randomUUID(), 'refused')).rejects.toThrow(QueueUnavailableError);
  const onError = vi.fn();
  queue.consume(echo(), { onError });
  await eventually(() => expect(onError).toHaveBeenCalled());
  mend();
  const job = await reaches(queue, id, { state: 'succeeded' });
  expect(await queue.list({ limit: 9 })).toEqual({ items: [job] });
});
