import { ModelSummary } from '@ritz/model';
import { expect, it, vi } from 'vitest';
import { pageOf } from '../../src/schemas/page.ts';
import {
  expectProblem,
  expectReply,
  form,
  openApi,
  openApiWithModel,
  springsFile,
} from '../api.ts';

const query = { parameters: { k: 1, m: 1 } };
const binary = { 'content-type': 'application/octet-stream' };

it('describes, lists and exports a model, by name and by id', async () => {
  const { get, id } = await openApiWithModel();
  const summary = expectReply(await get('/v1/models/springs'), ModelSummary);
  expect(summary).toMatchObject({ id, unknowns: 12, outputs: ['total', 'first'] });
  expect((await get(`/v1/models/${id}`)).json()).toEqual(summary);
  const page = expectReply(await get('/v1/models'), pageOf(ModelSummary));
  expect(page).toEqual({ items: [summary], next: null });

  const file = await get('/v1/models/springs/file');
  expect(file.bytes.equals(springsFile())).toBe(true);
  expect(file.headers['content-disposition']).toContain('springs.ritz');
});

it('suggests the nearest name', async () => {
  const { get, post, remove } = await openApiWithModel();
  expectProblem(await get('/v1/models/sprigns'), 404, /did you mean "springs"/);
  expectProblem(await post('/v1/models/spring/solve', query), 404, /did you mean "springs"/);
  expectProblem(await remove(`/v1/models/${'0'.repeat(32)}`), 404, /no model "0+"/);
});

it.each([
  ['bytes', () => [springsFile(), binary]],
  [
    "curl's default type",
    () => [springsFile(), { 'content-type': 'application/x-www-form-urlencoded' }],
  ],
  ['no type', () => [springsFile()]],
  ['a form', () => [form([['file', springsFile(), 'springs.ritz']])]],
])('imports a file sent as %s', async (_, request) => {
  const { post, get } = await openApi();
  const reply = await post('/v1/models', ...request());
  const summary = expectReply(reply, ModelSummary, 201);
  expect((await get(reply.headers.location)).json()).toEqual(summary);
});

it('refuses to import what is no whole model file', async () => {
  const { post, store } = await openApi();
  expectProblem(await post('/v1/models'), 422, /one model file/);
  expectProblem(await post('/v1/models', { name: 'springs' }), 422, /model file/);
  expectProblem(await post('/v1/models', springsFile().subarray(0, -9), binary), 422, /model file/);
  expect((await store.list('')).keys).toEqual([]);
});

it('moves a name at once on import and on delete', async () => {
  const { ask, post, remove, id } = await openApiWithModel();
  const file = springsFile({ force: 2 });
  const answering = async () => (await ask('solve', query)).json().model;
  expect(await answering()).toBe(id);
  const newer = (await post('/v1/models', file, binary)).json().id;
  expect(await answering()).toBe(newer);
  expect((await post(`/v1/models/${newer}/solve`, query)).statusCode).toBe(200);

  expect((await remove('/v1/models/springs')).statusCode).toBe(204);
  expect(await answering()).toBe(id);
  expectProblem(await post(`/v1/models/${newer}/solve`, query), 404, newer);
});

it("follows another replica's import and delete", async () => {
  const { ask, get, catalog, id } = await openApiWithModel();
  expect((await ask('solve', query)).json().model).toBe(id);
  const newer = await catalog.add(springsFile({ force: 2 }));
  await vi.waitUntil(async () => (await ask('solve', query)).json().model === newer.id, 60_000);
  await catalog.delete(newer.id);
  await vi.waitUntil(async () => (await get('/v1/models/springs')).json().id === id, 60_000);
});

it('downloads a model once for many first requests', async () => {
  const downloads = async (requests) => {
    const { ask, store } = await openApiWithModel();
    const get = vi.spyOn(store, 'get');
    const replies = await Promise.all(Array.from({ length: requests }, () => ask('field', query)));
    expect(replies.map(({ statusCode }) => statusCode)).toEqual(Array(requests).fill(200));
    return get.mock.calls.filter(([key]) => key.endsWith('.ritz')).length;
  };
  expect(await downloads(20)).toBe(await downloads(1));
});
