import { gzipSync } from 'node:zlib';
import { uploadsOf } from '@ritz/catalog';
import { QueueUnavailableError } from '@ritz/jobs';
import { describe, expect, it, vi } from 'vitest';
import { stringify } from 'yaml';
import { springs } from '../../../../test/support/springs.ts';
import { until } from '../../../../test/support/until.ts';
import { JobReply } from '../../src/schemas/job.ts';
import { expectProblem, expectReply, form, openApi } from '../api.ts';

const { document, files, source } = springs();
const yaml = stringify(document);
const fileParts = Object.entries(files).map(([name, text]) => ['file', text, name]);

describe('POST /v1/jobs', () => {
  it.each([
    ['an object', { problem: document, files }],
    ['YAML text', { problem: yaml, files }],
    ['a multipart field', form([['problem', yaml], ...fileParts])],
    [
      'a UTF-16 file',
      form([...fileParts, ['problem', Buffer.from(`\ufeff${yaml}`, 'utf16le'), 'p.yaml']]),
    ],
    [
      'files without their folders, and one too many',
      form([
        ['problem', JSON.stringify(document), 'p.json'],
        ['notes', 'unused', 'notes.txt'],
        ...fileParts.map(([, text, name], i) => [`part${i}`, text, name.split('/').at(-1)]),
      ]),
    ],
  ])('queues a document sent as %s', async (_, payload) => {
    const { post, queue, uploads, store } = await openApi();
    const reply = await post('/v1/jobs', payload);
    const { id, ...job } = expectReply(reply, JobReply, 202);
    expect(job).toMatchObject({ kind: 'train', state: 'queued', progress: { phase: 'queued' } });
    expect(reply.headers.location).toBe(`/v1/jobs/${id}`);
    expect((await queue.get(id)).task).toEqual({ version: 2, kind: 'train', document });
    for (const [name, bytes] of await uploads.get(id, [...source.files.keys()])) {
      expect(Buffer.from(bytes).toString()).toBe(files[name]);
    }
    expect((await store.list('uploads/')).keys).toHaveLength(source.files.size);
  });

  it('keeps the bytes of a binary file', async () => {
    const { post, uploads } = await openApi();
    const packed = gzipSync(files['base.mtx']);
    const parts = [['problem', yaml], ['file', packed, 'base.mtx'], ...fileParts.slice(1)];
    const { id } = (await post('/v1/jobs', form(parts))).json();
    expect(packed.equals((await uploads.get(id, ['base.mtx'])).get('base.mtx'))).toBe(true);
  });

  it('queues an example, with other training options', async () => {
    const { post, queue } = await openApi();
    const reply = await post('/v1/jobs', { example: 'thermal-block', training: { maxSize: 3 } });
    const { task } = await queue.get(expectReply(reply, JobReply, 202).id);
    expect(task.document).toMatchObject({ name: 'thermal-block', training: { maxSize: 3 } });
  });

  const naming = (matrix) => ({
    problem: { ...document, system: { ...document.system, innerProduct: matrix } },
    files,
  });

  it.each([
    [undefined, /either "problem".*or "example"/],
    [{ problem: document, example: 'thermal-block' }, /either "problem".*or "example"/],
    [{ exampel: 'thermal-block' }, /"exampel"; did you mean "example"/],
    [{ example: 'thermal-blok' }, /did you mean "thermal-block"/],
    [{ example: 'thermal-block', files }, /"files" goes with "problem"/],
    [{ example: 'thermal-block', training: { tolerance: null } }, /training\.tolerance.*not null/],
    [{ problem: { ...document, output: {} }, files }, /"output"; did you mean "outputs"/],
    [{ problem: yaml.replace('min:', 'mn:'), files }, /line 5.*"mn"/],
    [{ problem: document }, /"base\.mtx", which was not uploaded/],
    [naming(import.meta.filename), /not uploaded/],
    [naming('../../etc/passwd'), /not uploaded/],
    [naming('http://127.0.0.1:1/a.mtx'), /not uploaded/],
    [{ example: '../examples/thermal-block' }, /unknown example/],
    [{ problem: { ...document, name: '../up' }, files }, /not a valid model name/],
    [form(fileParts), /0 parts are named "problem"/],
    [
      form([['problem', yaml], ...fileParts, ['file', '2', 'ones.txt']]),
      /two different.*ones\.txt/,
    ],
    [form([['problem', yaml], ...fileParts, ['training', '{}']]), /"training" has no file name/],
  ])('refuses bad submission %# at once, and keeps nothing', async (payload, detail) => {
    const { post, queue, store } = await openApi();
    expectProblem(await post('/v1/jobs', payload), 422, detail);
    expect(await queue.counts()).toEqual({ queued: 0, running: 0 });
    expect((await store.list('')).keys).toEqual([]);
  });

  it.each([
    ['multipart/form-data', 'x'],
    [
      'multipart/form-data; boundary=b',
      '--b\r\nContent-Disposition: form-data; name="problem"\r\n\r\nver',
    ],
  ])('refuses a broken body of type %s', async (type, payload) => {
    const { post } = await openApi();
    expectProblem(await post('/v1/jobs', payload, { 'content-type': type }), 400, /multipart/);
  });

  it('stores nothing if the queue is down', async () => {
    const { post, queue, store } = await openApi();
    vi.spyOn(queue, 'counts').mockRejectedValue(new QueueUnavailableError('down'));
    const reply = await post('/v1/jobs', { problem: document, files });
    expectProblem(reply, 503, /queue/);
    expect(reply.headers['retry-after']).toBeDefined();
    expect((await store.list('')).keys).toEqual([]);
  });
});

describe('a submission', () => {
  const large = springs({ unknowns: 9000 });

  it('is read in a thread if it is large, to the same effect', async () => {
    const { post, uploads } = await openApi();
    const parts = Object.entries(large.files).map(([name, text]) => ['file', text, name]);
    for (const payload of [
      { problem: yaml, files: large.files },
      form([['problem', yaml], ...parts]),
    ]) {
      const { id } = expectReply(await post('/v1/jobs', payload), JobReply, 202);
      for (const [name, bytes] of await uploads.get(id, Object.keys(files))) {
        expect(Buffer.from(bytes).toString()).toBe(large.files[name]);
      }
    }
    const misspelt = { problem: yaml.replace('min:', 'mn:'), files: large.files };
    expectProblem(await post('/v1/jobs', misspelt), 422, /line 5.*"mn"/);
  });

  it('is refused while the queue is full', async () => {
    const { post, store } = await openApi({ policy: { queuedJobs: 1 } });
    expect((await post('/v1/jobs', { problem: document, files })).statusCode).toBe(202);
    const refused = await post('/v1/jobs', { problem: document, files });
    expectProblem(refused, 429, /limit of 1 waiting/);
    expect(refused.headers['retry-after']).toBe('30');
    expect((await store.list('')).keys).toHaveLength(source.files.size);
  });
});

describe('an Idempotency-Key', () => {
  const key = { 'idempotency-key': '../run 1' };
  const other = { ...files, 'ones.txt': '2\n'.repeat(12) };

  it('gives the same job for the same request, even when the queue is full', async () => {
    const { post, queue } = await openApi({ policy: { queuedJobs: 1 } });
    const job = expectReply(
      await post('/v1/jobs', { problem: document, files }, key),
      JobReply,
      202,
    );
    const again = await post('/v1/jobs', form([['problem', yaml], ...fileParts]), key);
    expect(expectReply(again, JobReply, 202)).toEqual(job);
    expectProblem(await post('/v1/jobs', { problem: document, files: other }, key), 422, job.id);
    expect((await queue.counts()).queued).toBe(1);
  });

  it('keeps the files of the winner when two requests race for it', async () => {
    const { post, queue, uploads } = await openApi();
    const rivals = [files, other];
    const replies = await Promise.all(
      rivals.map((files) => post('/v1/jobs', { problem: document, files }, key)),
    );
    expect(replies.map(({ statusCode }) => statusCode).sort()).toEqual([202, 422]);
    const winner = replies.findIndex(({ statusCode }) => statusCode === 202);
    const job = await queue.get(replies[winner].json().id);
    const stored = await uploads.get(uploadsOf(job), ['ones.txt']);
    expect(Buffer.from(stored.get('ones.txt')).toString()).toBe(rivals[winner]['ones.txt']);
  });

  it('writes no object twice when equal requests race for it', async () => {
    const { post, store } = await openApi();
    const put = store.put.bind(store);
    const keys = [];
    // Neither is queued before both have begun to store their files.
    store.put = async (name, bytes) => {
      keys.push(name);
      await until(() => keys.length > fileParts.length);
      return put(name, bytes);
    };
    const replies = await Promise.all(
      [1, 2].map(() => post('/v1/jobs', { problem: document, files }, key)),
    );
    const [first, second] = replies.map((reply) => expectReply(reply, JobReply, 202));
    expect(second.id).toBe(first.id);
    expect(new Set(keys).size).toBe(2 * fileParts.length);
  });
});
