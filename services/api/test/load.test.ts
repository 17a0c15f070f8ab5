// Requests that could take a server down, and what the server asks of its store.
import { randomUUID } from 'node:crypto';
import { Catalog } from '@ritz/catalog';
import { encodeModelFile } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import { trainModel } from '@ritz/training';
import { expect, it, onTestFinished, vi } from 'vitest';
import { breakDisk } from '../../../test/support/disk.ts';
import { PATIENTLY } from '../../../test/support/ritz.ts';
import { CatalogView } from '../src/catalog-view.ts';
import { Pool } from '../src/pool/pool.ts';
import { expectProblem, openApi, openApiWithModel, springsFile } from './api.ts';

const named = (prefix, length) => Array.from({ length }, (_, k) => `${prefix}${k}`);

it('answers a large Hessian in a thread, and refuses a larger one at once', async () => {
  const [inputs, outputs] = [named('p', 60), named('s', 300)];
  const document = {
    version: 1,
    name: 'wide',
    parameters: inputs.map((name) => ({ name, min: 1, max: 2 })),
    system: {
      operator: [{ coefficient: 1, matrix: 'a' }],
      load: [{ coefficient: 'p0', vector: 'f' }],
    },
    outputs: Object.fromEntries(outputs.map((name, k) => [name, { constant: `${k} * p0 * p1` }])),
    training: { samples: 2 },
  };
  const files = new Map([
    ['a', Buffer.from('%%MatrixMarket matrix array real general\n1 1\n2\n')],
    ['f', Buffer.from('1')],
  ]);
  const { catalog, post } = await openApi();
  await catalog.add(trainModel({ document, files }, () => {}));
  const run = vi.spyOn(Pool.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  const query = { parameters: Object.fromEntries(inputs.map((name) => [name, 1])), hessian: true };

  expectProblem(await post('/v1/models/wide/gradient', query), 422, /1098300 values, over/);
  const repeated = { parameters: query.parameters, outputs: Array(10_000).fill('s1') };
  expect(Object.keys((await post('/v1/models/wide/solve', repeated)).json().outputs)).toEqual([
    's1',
  ]);
  expect(run).not.toHaveBeenCalled();

  const reply = await post('/v1/models/wide/gradient', { ...query, outputs: ['s7'] });
  expect(reply.json().outputs.s7.hessian.p0.p1.value).toBe(7);
  const call = { name: 'wide', input: [inputs.map(() => 1)], inWrt1: 0, inWrt2: 0, outWrt: 0 };
  const applied = { ...call, sens: [1], vec: call.input[0], config: { outputs: ['s7'] } };
  expect((await post('/umbridge/ApplyHessian', applied)).json().output.slice(0, 3)).toEqual([
    7, 7, 0,
  ]);
  expect(run.mock.calls.map(([task]) => task)).toEqual(['operation', 'umbridge']);
  expectProblem(await post('/v1/models/wide/verifications', { count: 400 }), 422, /120000 values/);
});

it('takes no more jobs than its limit, however many come at once', async () => {
  const { post } = await openApi({ policy: { queuedJobs: 2 } });
  const replies = await Promise.all(
    named('', 40).map(() => post('/v1/jobs', { example: 'venturi' })),
  );
  expect(replies.map(({ statusCode }) => statusCode).sort()).toEqual([
    202,
    202,
    ...Array(38).fill(429),
  ]);
});

it('lists a long report without its points', async () => {
  const { queue, get } = await openApi();
  const point = { parameters: { k: 1 }, outputs: { s: {} } };
  queue.consume(async ({ task }) => ({
    model: 'm',
    verification: { withinBounds: true, points: Array(task.count).fill(point) },
  }));
  const [long, short] = [randomUUID(), randomUUID()];
  await queue.submit(long, { kind: 'verify', count: 1000 });
  await queue.submit(short, { kind: 'verify', count: 10 });
  await vi.waitUntil(async () => (await queue.get(short)).finishedAt, PATIENTLY);
  expect((await get('/v1/jobs')).json().items.map(({ verification }) => verification)).toEqual([
    { withinBounds: true, points: Array(10).fill(point) },
    { withinBounds: true, points: [], pointsOmitted: true },
  ]);
  expect((await get(`/v1/jobs/${long}`)).json().verification.points).toHaveLength(1000);
});

it.each([
  ['ENOSPC', /the disk is full/],
  ['EROFS', /read-only/],
])('names %s as the cause', async (code, cause) => {
  const { post } = await openApi();
  breakDisk(code);
  expectProblem(await post('/v1/models', springsFile()), 503, cause);
  expectProblem(await post('/v1/jobs', { example: 'venturi' }), 503, cause);
});

it("refuses a model file whose names are not a document's", async () => {
  const file = await openModelFile(springsFile(), '');
  const [first, ...others] = file.model.outputs;
  const { bytes } = encodeModelFile({
    model: { ...file.model, outputs: [{ ...first, name: '=1+1' }, ...others] },
    field: await file.readField(),
    source: await file.readSource(),
    producer: '0',
  });
  expectProblem(
    await (await openApi()).post('/v1/models', bytes),
    422,
    /"=1\+1" is not a valid name/,
  );
});

it('asks the store about a name only after a change, or while no news can come', async () => {
  const { store, queue, catalog, id } = await openApiWithModel();
  const revision = vi.fn(() => queue.revision());
  const view = new CatalogView(new Catalog(store), revision);
  const look = async () => [await view.resolve('springs'), await view.names()];
  await look();
  const reads = vi.spyOn(store, 'list');
  expect(await look()).toEqual([id, ['springs']]);
  expect(reads).not.toHaveBeenCalled();

  const newer = await catalog.add(springsFile({ unknowns: 3 }));
  expect(await look()).toEqual([newer.id, ['springs']]);
  revision.mockRejectedValue(new Error('Redis is down'));
  await new Catalog(store).delete(newer.id);
  expect(await look()).toEqual([id, ['springs']]);
});
