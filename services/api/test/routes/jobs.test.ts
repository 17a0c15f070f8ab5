import { randomUUID } from 'node:crypto';
import { PermanentJobError } from '@ritz/jobs';
import { expect, it, vi } from 'vitest';
import { springs } from '../../../../test/support/springs.ts';
import { JobReply } from '../../src/schemas/job.ts';
import { pageOf } from '../../src/schemas/page.ts';
import { expectProblem, expectReply, openApi, openApiWithModel, springsFile } from '../api.ts';

const { document, files } = springs();
const submit = async ({ post }) => (await post('/v1/jobs', { problem: document, files })).json();
const eventsOf = (text) =>
  text
    .split('\n\n')
    .filter(Boolean)
    .map((event) => JSON.parse(event.slice('data: '.length)));

it('lists jobs newest first, in pages', async () => {
  const api = await openApi();
  const ids = [(await submit(api)).id, (await submit(api)).id, (await submit(api)).id];
  const first = expectReply(await api.get('/v1/jobs?limit=2&cursor='), pageOf(JobReply));
  const second = (await api.get(`/v1/jobs?limit=2&cursor=${first.next}`)).json();
  expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(ids.reverse());
  expect(second.next).toBeNull();
});

it.each([
  ['cursor=nonsense', /cursor/],
  ['limit=1.5', /limit: must be a whole number/],
  ['limit=many', /limit: must be a whole number/],
  ['limt=1', /did you mean "limit"/],
])('refuses ?%s', async (query, detail) => {
  expectProblem(await (await openApi()).get(`/v1/jobs?${query}`), 422, detail);
});

it.each([randomUUID(), 'meta'])('knows no job %s', async (id) => {
  const { get, remove } = await openApi();
  expectProblem(await get(`/v1/jobs/${id}`), 404, id);
  expectProblem(await get(`/v1/jobs/${id}/events`), 404, id);
  expectProblem(await remove(`/v1/jobs/${id}`), 404, id);
});

it('cancels a queued job, and deletes its uploads', async () => {
  const api = await openApi();
  const { id } = await submit(api);
  const job = expectReply(await api.remove(`/v1/jobs/${id}`), JobReply);
  expect(job).toMatchObject({ state: 'cancelled', progress: { phase: 'queued' } });
  expect((await api.store.list('')).keys).toEqual([]);
  expect(eventsOf((await api.get(`/v1/jobs/${id}/events`)).body)).toEqual([job]);
});

it('sends each change as an event, and ends with the job', async () => {
  const api = await openApi();
  const { id } = await submit(api);
  const response = await fetch(`${api.url}/v1/jobs/${id}/events`);
  expect(response.headers.get('content-type')).toBe('text/event-stream');

  let text = '';
  const progress = { phase: 'greedy', fraction: 0.5, size: 4, bound: 0.01 };
  api.queue.consume(async (_, report) => {
    report(progress);
    await vi.waitUntil(() => text.includes('greedy'), 60_000);
    throw new PermanentJobError('a0.mtx, line 3: not a number');
  });
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) text += chunk;
  const events = eventsOf(text);
  expect(events[0].state).toBe('queued');
  expect(events.at(-2)).toMatchObject({ state: 'running', progress });
  expect(events.at(-1)).toEqual(expectReply(await api.get(`/v1/jobs/${id}`), JobReply));
  expect(events.at(-1).error).toEqual({ message: 'a0.mtx, line 3: not a number' });
  expect(new Set(text.split('\n\n')).size).toBe(events.length + 1);
});

it("gives a training's warnings with its job", async () => {
  const api = await openApiWithModel();
  const { id } = await submit(api);
  const warnings = ['part.msh: two bodies touch'];
  api.queue.consume(async () => ({ model: api.id, warnings }));
  await vi.waitUntil(async () => (await api.queue.get(id)).state === 'succeeded', 60_000);
  expect(expectReply(await api.get(`/v1/jobs/${id}`), JobReply).warnings).toEqual(warnings);
});

it('answers a name with its new model as soon as it has told of the success', async () => {
  const api = await openApiWithModel();
  const retrained = springsFile({ force: 2 });
  const solve = async () => (await api.ask('solve', { parameters: { k: 1, m: 1 } })).json().model;
  const { id } = await submit(api);
  // With the clock stopped, the name's old meaning cannot simply run out.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  expect(await solve()).toBe(api.id);

  api.queue.consume(async () => ({ model: (await api.catalog.add(retrained)).id }));
  await vi.waitUntil(async () => (await api.queue.get(id)).state === 'succeeded', 60_000);
  expect(await solve()).toBe(api.id);
  const job = expectReply(await api.get(`/v1/jobs/${id}`), JobReply);
  expect(job.progress).toEqual({ phase: 'done', fraction: 1 });
  expect(job.model).not.toBe(api.id);
  expect(await solve()).toBe(job.model);
  clock.mockRestore();
});
