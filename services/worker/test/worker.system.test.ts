import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { Catalog, Uploads } from '@ritz/catalog';
import { LocalQueue } from '@ritz/jobs';
import { FolderStore, StoreUnavailableError } from '@ritz/storage';
import { trainModel } from '@ritz/training';
import pino from 'pino';
import { Registry } from 'prom-client';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ELL, sourceOf } from '../../../packages/training/test/mesh/models.ts';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { breakDisk } from '../../../test/support/disk.ts';
import { PATIENTLY } from '../../../test/support/ritz.ts';
import { celledSprings, contentOf, springs } from '../../../test/support/springs.ts';
import { startWorker } from '../src/index.ts';
import { JobThread } from '../src/run-in-thread.ts';

const script = (code) =>
  new URL(`data:text/javascript,import { parentPort } from 'node:worker_threads'; ${code}`);
const SPINNING = script("parentPort.postMessage({ progress: { phase: 'greedy' } }); for (;;);");
const BUILT = new URL('../../../dist/lib/job-thread.js', import.meta.url);
const { document, files } = springs().source;

async function openWorker(threadEntry = BUILT, policy = {}) {
  const folder = await temporaryFolder();
  const store = new FolderStore(join(folder, 'store'));
  const queue = await LocalQueue.open(join(folder, 'jobs'));
  const catalog = new Catalog(store);
  const registry = new Registry();
  const consume = (processor, options) => queue.consume(processor, { ...options, retryMs: 1 });
  const worker = startWorker({
    store,
    queue,
    consume,
    threadEntry,
    policy,
    registry,
    logger: pino({ level: 'silent' }),
  });
  onTestFinished(() => worker.close().then(() => queue.close()));
  const submit = async (task = { version: 1, kind: 'train', document }, uploads = files) => {
    const id = randomUUID();
    await new Uploads(store).put(id, uploads);
    await queue.submit(id, task);
    const until = (holds) =>
      vi.waitUntil(async () => {
        const job = await queue.get(id);
        return holds(job) && job;
      }, PATIENTLY);
    return { id, until, ended: () => until((job) => job.finishedAt) };
  };
  /** Those left once the worker has done all that it is going to. */
  const uploadsLeft = async () => {
    await worker.close();
    return (await store.list('uploads/')).keys.length;
  };
  return { store, queue, catalog, registry, submit, uploadsLeft };
}

it("trains, and waits for a lost store without using up the job's tries", async () => {
  const { store, catalog, registry, submit, uploadsLeft } = await openWorker();
  const put = store.put.bind(store);
  let failures = 0;
  vi.spyOn(store, 'put').mockImplementation(async (key, bytes) => {
    if (key.startsWith('models/') && failures++ === 0) throw new StoreUnavailableError('down');
    return put(key, bytes);
  });
  const job = await (await submit()).ended();
  expect(job.state, job.error?.message).toBe('succeeded');
  expect(await catalog.resolve('springs')).toBe(job.result.model);
  expect(await registry.metrics()).toMatch(/seconds_count\{kind="train",outcome="succeeded"\} 1/);
  expect(await registry.metrics()).not.toContain('failed');
  expect(await uploadsLeft()).toBe(0);
});

it('trains cells in turn, to the model that one call gives, and publishes only that', async () => {
  const { catalog, registry, submit, uploadsLeft } = await openWorker();
  const cut = celledSprings().source;
  const job = await (await submit({ version: 2, kind: 'train', document: cut.document })).ended();
  expect(job.progress?.cells, job.error?.message).toEqual({ done: 6, of: 6 });
  expect((await catalog.list({ limit: 9 })).items).toMatchObject([{ cells: 6 }]);
  expect(await contentOf(await catalog.file(job.result.model))).toEqual(
    await contentOf(trainModel(cut, () => {})),
  );
  expect(await registry.metrics()).toMatch(/seconds_count\{kind="step",outcome="succeeded"\} 12/);
  expect(await uploadsLeft()).toBe(0);
});

it('gives each new thread the mesh that the first step refined', async () => {
  const { run } = JobThread.prototype;
  const spy = vi.spyOn(JobThread.prototype, 'run').mockImplementation(async function (...given) {
    await this.end();
    return run.apply(this, given);
  });
  onTestFinished(() => spy.mockRestore());
  const { catalog, submit } = await openWorker();
  const source = sourceOf(
    `${ELL}
mesh: { size: 1, grading: 1, tolerance: 0.01 }
outputs: { s: { integral: u } }
training: { tolerance: 1e-4, maxSize: 2, maxCells: 2 }`.replace(
      'source: 1',
      'source: 1, reaction: 9',
    ),
  );
  const task = { version: 2, kind: 'train', document: source.document };
  const job = await (await submit(task, new Map())).ended();
  expect(job.progress?.cells, job.error?.message).toEqual({ done: 2, of: 2 });
  expect(await contentOf(await catalog.file(job.result.model))).toEqual(
    await contentOf(trainModel(source, () => {})),
  );
});

it("puts the model's warnings in the job's result", async () => {
  const { submit } = await openWorker();
  const short = { ...document, training: { maxSize: 1 } };
  const { result } = await (await submit({ version: 1, kind: 'train', document: short })).ended();
  expect(result.warnings).toEqual([expect.stringMatching(/stopped at maxSize 1/)]);
});

it.each([
  ['a bad file', undefined, new Map([...files, ['base.mtx', Buffer.from('?')]]), /base\.mtx/],
  ['a lost file', undefined, new Map(), /base\.mtx/],
  [
    'a deleted model',
    { version: 1, kind: 'verify', model: 'f'.repeat(32), request: {} },
    files,
    /deleted/,
  ],
  ['a newer format', { version: 3 }, files, /format 3/],
])('fails a job with %s on its first run', async (_, task, uploads, message) => {
  const { store, submit, uploadsLeft } = await openWorker();
  const get = vi.spyOn(store, 'get');
  const job = await (await submit(task, uploads)).ended();
  expect(job).toMatchObject({
    state: 'failed',
    error: { message: expect.stringMatching(message) },
  });
  const keys = get.mock.calls.map(([key]) => key);
  expect(keys).toEqual([...new Set(keys)]);
  expect(await uploadsLeft()).toBe(0);
});

it.each([
  ['throws', 'throw new TypeError("a bug")', /a bug/],
  ['exits', 'process.exit(3)', /code 3/],
])('outlives a thread that %s', async (_, code, message) => {
  const { submit, uploadsLeft } = await openWorker(script(code));
  expect((await (await submit()).ended()).error.message).toMatch(message);
  expect(await uploadsLeft()).toBe(0);
});

it('stops a busy loop on cancel and on close, and hands the second job back whole', async () => {
  const { queue, submit, uploadsLeft } = await openWorker(SPINNING);
  const [first, second] = [await submit(), await submit()];
  await first.until((job) => job.progress);
  await queue.cancel(first.id);
  await second.until((job) => job.progress);
  expect(await uploadsLeft()).toBe(files.size);
  expect((await queue.get(second.id)).state).toBe('queued');
});

it.each([
  ['time', 'for (;;);', { jobSeconds: 0.05 }],
  [
    'memory',
    // It goes by the process's size, since garbage of earlier tests may be freed meanwhile.
    'const all = []; for (;;) if (process.memoryUsage.rss() < SIZE + 2 ** 28) all.push(new Uint8Array(4e6).fill(1));',
    { jobBytes: 2 ** 26 },
  ],
  ['memory', 'const all = []; for (;;) all.push({ all });', { jobBytes: 2 ** 26 }],
  ['memory', 'throw new RangeError("Array buffer allocation failed")', {}],
])('fails a job that runs out of %s, on its first run', async (what, code, policy) => {
  const entry = script(code.replace('SIZE', process.memoryUsage.rss()));
  const { submit, registry } = await openWorker(entry, policy);
  expect((await (await submit()).ended()).error.message).toContain(`ran out of ${what}`);
  expect(await registry.metrics()).toMatch(/seconds_count\{.*"failed"\} 1$/m);
});

it("hands a run's checkpoint to the next run", async () => {
  const { submit, uploadsLeft } = await openWorker(
    script(`const { workerData: { saved } } = await import('node:worker_threads');
      if (saved) parentPort.postMessage({ permanentFault: 'found ' + saved });
      else parentPort.postMessage({ checkpoint: Uint8Array.of(4, 2) });`),
  );
  expect((await (await submit()).ended()).error.message).toBe('found 4,2');
  expect(await uploadsLeft()).toBe(0);
});

it('publishes nothing for a job that is cancelled as its training ends', async () => {
  const { store, queue, catalog, submit, uploadsLeft } = await openWorker();
  const put = store.put.bind(store);
  vi.spyOn(store, 'put').mockImplementation(async (key, bytes) => {
    if (key.includes('/trained-')) await queue.cancel(key.split('/')[1]);
    return put(key, bytes);
  });
  expect((await (await submit()).ended()).state).toBe('cancelled');
  expect(await uploadsLeft()).toBe(0);
  expect((await catalog.list({ limit: 9 })).items).toEqual([]);
});

it('publishes one model, though it dies after that and is cancelled meanwhile', async () => {
  const { store, queue, catalog, submit } = await openWorker();
  const put = store.put.bind(store);
  const states = [];
  vi.spyOn(store, 'put').mockImplementation(async (key, bytes) => {
    await put(key, bytes);
    if (!key.endsWith('manifest.json') || states.length > 0) return;
    states.push((await queue.cancel(job.id)).state);
    throw new Error('a crash');
  });
  const job = await submit();
  const { state, result } = await job.ended();
  expect([...states, state]).toEqual(['running', 'succeeded']);
  expect((await catalog.list({ limit: 9 })).items.map(({ id }) => id)).toEqual([result.model]);
});

it('says so if the disk is full', async () => {
  const { submit } = await openWorker();
  const job = await submit();
  breakDisk('ENOSPC', /store/);
  expect((await job.ended()).error.message).toContain('the disk is full');
});
