import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { encodeModelFile } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PATIENTLY } from '../../../test/support/ritz.ts';
import { springs } from '../../../test/support/springs.ts';
import { expectProblem, openApi, setLimits, springsFile } from './api.ts';

const MIB = 2 ** 20;
const COPIES = 500_000;
const query = { parameters: { k: 0.3, m: 40 } };

/** Two springs, repeated until the file and the field are far larger than a socket's buffers. */
async function largeFile(name) {
  const file = await openModelFile(springsFile({ name, unknowns: 2 }), name);
  const field = await file.readField();
  const repeat = (pair) => new Float64Array(2 * COPIES).map((_, k) => pair[k % 2]);
  const { bytes } = encodeModelFile({
    producer: '0',
    model: { ...file.model, unknowns: 2 * COPIES },
    field: { ...field, basis: field.basis.map(repeat), weights: repeat(field.weights) },
    source: await file.readSource(),
  });
  return Buffer.from(bytes);
}
const large = await largeFile('large');

async function openLarge(limits = {}) {
  // A reply may lie unread for as long as another takes to compute.
  setLimits({ stalledSeconds: 3600, ...limits });
  const api = await openApi();
  await api.catalog.add(large);
  await api.catalog.add(springsFile());
  return api;
}

/** Starts a request on a connection of its own, which supertest would read to the end. */
function start(url, options) {
  const sending = request(url, { agent: false, ...options }).on('error', () => {});
  onTestFinished(() => void sending.destroy());
  return sending;
}

/** A reply whose body is left unread. */
async function unread(url, body?) {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' } };
  const [reply] = await once(start(url, body && post).end(JSON.stringify(body)), 'response');
  return reply.on('error', () => {});
}

const becomes = (send, status) =>
  vi.waitUntil(async () => (await send()).statusCode === status, PATIENTLY);

describe('a reply', () => {
  it('shares one copy of a file among all who download it', async () => {
    const { url, get, store, catalog } = await openLarge({ replies: MIB });
    await catalog.add(await largeFile('other'));
    const reads = vi.spyOn(store, 'get');
    const replies = [];
    for (let k = 0; k < 20; k++) replies.push(await unread(`${url}/v1/models/large/file`));
    expect(replies.map(({ statusCode }) => statusCode)).toEqual(Array(20).fill(200));
    const whole = reads.mock.calls.filter(([key, range]) => key.endsWith('.ritz') && !range);
    expect(whole).toHaveLength(1);

    expectProblem(await get('/v1/models/other/file'), 503, /other downloads/);
    expect((await get('/v1/models/springs/file')).statusCode).toBe(200);
    expect((await buffer(replies[7])).equals(large)).toBe(true);
    for (const reply of replies) reply.destroy();
    await becomes(() => get('/v1/models/other/file'), 200);
  });

  it.each([
    ['large/field', query],
    ['springs/sweep', { points: Array(50_000).fill(query.parameters) }],
  ])('of %s keeps other large ones out until it has been read', async (route, body) => {
    const { url, post } = await openLarge({ replies: MIB });
    const path = `/v1/models/${route}`;
    const first = await unread(url + path, body);
    const refused = await post(path, body);
    expectProblem(refused, 503, /still being read/);
    expect(refused.headers['retry-after']).toBe('2');
    const cbor = await post('/v1/models/large/field', query, { accept: 'application/cbor' });
    expectProblem(cbor, 503, /still being read/);
    expect((await post('/v1/models/springs/field', query)).statusCode).toBe(200);
    const text = await buffer(first);
    expect((await post(path, body)).bytes.equals(text)).toBe(true);
  });

  it('that is streamed holds the whole field', async () => {
    const reply = await (await openLarge()).post('/v1/models/large/field', query);
    expect(reply.headers['transfer-encoding']).toBe('chunked');
    const { values } = reply.json().fields.state;
    const exact = springs({ unknowns: 2 }).state(query.parameters);
    expect(values).toHaveLength(2 * COPIES);
    expect(values.findIndex((u, k) => !(Math.abs(u - exact[k % 2]) < 1e-9))).toBe(-1);
  });

  it('that nobody reads is ended', async () => {
    const { url, post } = await openLarge({ replies: MIB, stalledSeconds: 0.2 });
    const stalled = await unread(`${url}/v1/models/large/field`, query);
    setLimits({ stalledSeconds: 60 });
    await becomes(() => post('/v1/models/large/field', query), 200);
    await expect(buffer(stalled)).rejects.toThrow('aborted');
  });

  it.each([
    ['file', undefined],
    ['field', query],
  ])('of %s that is under way outlasts the closing of the server', async (route, body) => {
    const { app, url, send } = await openLarge();
    const path = `/v1/models/large/${route}`;
    const { bytes } = await send(body ? 'post' : 'get', path, body);
    const reply = await unread(url + path, body);
    const closed = app.close();
    await vi.waitUntil(() => !app.server.listening, PATIENTLY);
    expect((await buffer(reply)).equals(bytes)).toBe(true);
    await closed;
  });

  it('that was handed over whole outlasts the closing too', async () => {
    const { app, url } = await openLarge();
    const points = Array(50_000).fill(query.parameters);
    const reply = await unread(`${url}/v1/models/springs/sweep`, { points });
    const closed = app.close();
    await vi.waitUntil(() => !app.server.listening, PATIENTLY);
    expect(JSON.parse(await buffer(reply)).results).toHaveLength(points.length);
    await closed;
  });
});

describe('a large body', () => {
  const upload = (url, headers = {}) => start(`${url}/v1/models`, { method: 'POST', headers });

  it.each([
    ['chunked', {}],
    ['of a stated length', { 'content-length': 2 ** 29 }],
  ])('%s counts by what has arrived', async (_, headers) => {
    const { app, url, post } = await openLarge({ bodies: 4 * MIB });
    const stalled = upload(url, headers);
    stalled.write('RITZ');
    await once(app.server, 'request');
    expect((await post('/v1/models', large)).statusCode).toBe(201);

    const another = () => post('/v1/models', Buffer.alloc(MIB + 1));
    stalled.write(Buffer.alloc(6 * MIB));
    await becomes(another, 503);
    expectProblem(await post('/v1/models', Buffer.alloc(9)), 422, /not a Ritz model/);
    const late = upload(url);
    late.write(Buffer.alloc(2 * MIB));
    expect((await once(late, 'response'))[0].statusCode).toBe(503);
    stalled.destroy();
    await becomes(another, 422);
  });

  it('that stalls is ended', async () => {
    const { url } = await openLarge({ stalledSeconds: 0.2 });
    const stalled = upload(url);
    stalled.write('RITZ');
    await expect(once(stalled, 'response')).rejects.toThrow('socket hang up');
  });
});
