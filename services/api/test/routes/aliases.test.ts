import { Alias } from '@ritz/model';
import { expect, it, vi } from 'vitest';
import { springs } from '../../../../test/support/springs.ts';
import { PATIENTLY } from '../../../../test/support/until.ts';
import { expectProblem, expectReply, openApi, openApiWithModel, springsFile } from '../api.ts';

const set = (api, alias, model) => api.send('put', `/v1/aliases/${alias}`, { model });
const idOf = async (api, ref) => (await api.get(`/v1/models/${ref}`)).json().id;

it('keeps its model while the name moves on, until it is moved itself', async () => {
  const api = await openApiWithModel();
  const replica = await openApi({ store: api.store, queue: api.queue });
  expect(expectReply(await set(api, 'live', 'springs'), Alias)).toMatchObject({
    alias: 'live',
    model: api.id,
    name: 'springs',
  });
  const newer = (
    await api.post('/v1/models', springsFile({ unknowns: 5 }), {
      'content-type': 'application/octet-stream',
    })
  ).json().id;
  expect([
    await idOf(api, 'live'),
    await idOf(replica, 'live'),
    await idOf(api, 'springs'),
  ]).toEqual([api.id, api.id, newer]);
  const versions = async (query) => (await api.get(`/v1/models?${query}`)).json();
  const first = await versions('name=springs&limit=1');
  expect(
    [...first.items, ...(await versions(`name=springs&cursor=${first.next}`)).items].map(
      ({ id }) => id,
    ),
  ).toEqual([newer, api.id]);
  expect((await versions('name=other')).items).toEqual([]);

  for (const ref of [api.id, 'live'])
    expectProblem(await api.remove(`/v1/models/${ref}`), 409, /alias "live" means it/);
  await set(api, 'live', newer);
  expect(await idOf(api, 'live')).toBe(newer);
  await expect.poll(() => idOf(replica, 'live'), PATIENTLY).toBe(newer);
  expect((await api.remove(`/v1/models/${api.id}`)).statusCode).toBe(204);
  expect((await api.get('/v1/aliases')).json()).toEqual({
    items: [(await api.get('/v1/aliases/live')).json()],
    next: null,
  });
  expect((await api.get('/umbridge/Info')).json().models).toEqual(['springs', 'live']);

  expect((await api.remove('/v1/aliases/live')).statusCode).toBe(204);
  expectProblem(await api.get('/v1/models/live'), 404, /live/);
  expectProblem(await api.remove('/v1/aliases/live'), 404, /no alias "live"/);
});

it("is no model's name, and no model takes it", async () => {
  const api = await openApiWithModel();
  expectProblem(await set(api, 'springs', api.id), 409, /is the name of a model/);
  expectProblem(await set(api, api.id, api.id), 422, /looks like an id/);
  expectProblem(await set(api, 'a%20b', api.id), 422, /not a valid alias/);
  expectProblem(await set(api, 'live', 'sprinsg'), 404, /did you mean "springs"/);
  await set(api, 'live', api.id);
  const { document, files } = springs({ name: 'live' });
  expectProblem(
    await api.post('/v1/jobs', { problem: document, files }),
    409,
    /"live" is an alias/,
  );
  await expect(api.catalog.add(springsFile({ name: 'live' }))).rejects.toThrow(/is an alias/);
});

it.each([0, 1, 2, 3, 4, 5, 6, 7])(
  'never dangles when its model is deleted at step %i of setting it',
  async (step) => {
    const { store, catalog, id } = await openApiWithModel();
    let calls = 0;
    for (const method of ['get', 'put', 'list', 'delete']) {
      const real = store[method].bind(store);
      vi.spyOn(store, method).mockImplementation(async (...given) => {
        if (calls++ === step) await catalog.delete(id).catch(() => {});
        return real(...given);
      });
    }
    const record = await catalog.setAlias('live', id);
    vi.restoreAllMocks();
    expect(await catalog.resolve('live')).toBe(record?.model);
    expect(await catalog.resolve(id)).toBe(record?.model);
  },
);
