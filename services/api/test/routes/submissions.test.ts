import { gzipSync } from 'node:zlib';
import { QueueUnavailableError } from '@ritz/jobs';
import { describe, expect, it, vi } from 'vitest';
import { stringify } from 'yaml';
import { springs } from '../../../../test/support/springs.ts';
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
    const { post, queue, catalog, store } = await openApi();
    const reply = await post('/v1/jobs', payload);
    const { id, ...job } = expectReply(reply, JobReply, 202);
    expect(job).toMatchObject({ kind: 'train', state: 'queued', progress: { phase: 'queued' } });
    expect(reply.headers.location).toBe(`/v1/jobs/${id}`);
    expect((await queue.get(id)).task).toEqual({ version: 1, kind: 'train', document });
    for (const [name, bytes] of await catalog.getUploads(id, [...source.files.keys()])) {
      expect(Buffer.from(bytes).toString()).toBe(files[name]);
    }
    expect((await store.list('uploads/')).keys).toHaveLength(source.files.size);
  });

  it('keeps the bytes of a binary file', async () => {
    const { post, catalog } = await openApi();
    const packed = gzipSync(files['base.mtx']);
    const parts = [['problem', yaml], ['file', packed, 'base.mtx'], ...fileParts.slice(1)];
    const { id } = (await post('/v1/jobs', form(parts))).json();
    expect(packed.equals((await catalog.getUploads(id, ['base.mtx'])).get('base.mtx'))).toBe(true);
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

  it('takes its uploads back if the queue is down', async () => {
    const { post, queue, store } = await openApi();
    vi.spyOn(queue, 'submit').mockRejectedValue(new QueueUnavailableError('down'));
    const reply = await post('/v1/jobs', { problem: document, files });
    expectProblem(reply, 503, /queue/);
    expect(reply.headers['retry-after']).toBeDefined();
    await vi.waitFor(async () => expect((await store.list('')).keys).toEqual([]), 60_000);
  });
});
