import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { PATIENTLY } from '../../../test/support/until.ts';
import { expectProblem, openApi } from './api.ts';

const KEY = Buffer.from('twenty-four bytes of key');
const secret = `whsec_${KEY.toString('base64')}`;
const EXAMPLE = { example: 'thermal-fin' };

/** A receiver on loopback, which answers with these statuses and then with 204. */
async function openReceiver(statuses = []) {
  const calls = [];
  const server = createServer(async (request, response) => {
    calls.push({ url: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(statuses.shift() ?? 204, { location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return {
    calls,
    host,
    policy: { webhooks: { hosts: [host], secret } },
    headers: { 'webhook-url': `http://${host}/token` },
  };
}

it('signs the end of a job, follows no redirect, and tries again, from one of two replicas', async () => {
  const { calls, policy, headers } = await openReceiver([307]);
  const api = await openApi({ policy });
  await openApi({ policy, queue: api.queue, store: api.store });
  const { id } = (await api.post('/v1/jobs', EXAMPLE, headers)).json();
  api.queue.consume(async () => ({ model: 'made' }));
  const job = async () => (await api.get(`/v1/jobs/${id}`)).json();
  await expect
    .poll(async () => (await job()).webhook, PATIENTLY)
    .toEqual({ state: 'delivered', tries: 2 });
  expect(calls.map(({ url }) => url)).toEqual(['/token', '/token']);
  expect(JSON.stringify(await job())).not.toContain('token');

  const { headers: sent, body } = calls[1];
  expect(JSON.parse(body)).toMatchObject({
    type: 'job.succeeded',
    data: { id, model: 'made', name: 'thermal-fin' },
  });
  const key = await crypto.subtle.importKey('raw', KEY, { name: 'HMAC', hash: 'SHA-256' }, false, [
    'verify',
  ]);
  const signature = Buffer.from(sent['webhook-signature'].replace(/^v1,/, ''), 'base64');
  const signed = Buffer.from(`${sent['webhook-id']}.${sent['webhook-timestamp']}.${body}`);
  expect(await crypto.subtle.verify('HMAC', key, signature, signed)).toBe(true);
  expect(Math.abs(sent['webhook-timestamp'] - Date.now() / 1000)).toBeLessThan(300);
});

it('tells of a cancel, and gives up after its last try', async () => {
  const { calls, policy, headers } = await openReceiver([500]);
  const api = await openApi({ policy });
  const { id } = (await api.post('/v1/jobs', EXAMPLE, headers)).json();
  await api.queue.updateNotice(id, (notice) => ({ ...notice, tries: 8 }));
  await api.remove(`/v1/jobs/${id}`);
  await expect
    .poll(async () => (await api.get(`/v1/jobs/${id}`)).json().webhook, PATIENTLY)
    .toEqual({ state: 'failed', tries: 9, error: 'the receiver answered 500' });
  expect(calls.map(({ body }) => JSON.parse(body).type)).toEqual(['job.cancelled']);
});

it('is off by default, and calls only the hosts that are listed', async () => {
  const [listed, other] = [await openReceiver(), await openReceiver()];
  expectProblem(
    await (await openApi()).post('/v1/jobs', EXAMPLE, listed.headers),
    422,
    /calls no webhooks/,
  );
  const api = await openApi({ policy: listed.policy });
  for (const [url, fault] of [
    [`http://${other.host}/`, /is not among/],
    [`http://${listed.host}@${other.host}/`, /no user or password/],
    [`ftp://${listed.host}/`, /starts with http/],
  ]) {
    expectProblem(await api.post('/v1/jobs', EXAMPLE, { 'webhook-url': url }), 422, fault);
  }
  expect((await api.get('/v1/jobs')).json().items).toEqual([]);
});
