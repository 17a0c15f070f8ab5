import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { S3Store, StoreUnavailableError } from '@ritz/storage';
import { expect, it } from 'vitest';
import { startFakeS3 } from '../../../test/servers/fake-s3.ts';
import { startRelay } from '../../../test/servers/relay.ts';
import { CREDENTIALS } from '../../../test/servers/s3-server.ts';

/** A store on a server that treats every request in one way. */
async function storeOn(handler, onTestFinished, settings = {}) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const store = new S3Store({ bucket: 'models', endpoint, credentials: CREDENTIALS, ...settings });
  onTestFinished(() => store.close().then(() => void server.close()));
  return store;
}

it.concurrent.for(['refusing', 'silent'])(
  'fails while the network is %s, and then recovers',
  async (mode, { onTestFinished }) => {
    const server = await startFakeS3();
    const relay = await startRelay(server.endpoint);
    const store = new S3Store({ ...server, endpoint: relay.url });
    onTestFinished(() => store.close().then(relay.stop).then(server.stop));
    await store.put('a', new Uint8Array([1]));
    relay.set(mode);
    const calls = [
      store.get('a'),
      store.put('b', new Uint8Array(1)),
      store.list(''),
      store.check(),
    ];
    for (const { reason } of await Promise.allSettled(calls)) {
      expect(reason).toBeInstanceOf(StoreUnavailableError);
    }
    relay.set('passing');
    expect([...(await store.get('a'))]).toEqual([1]);
  },
);

it.concurrent.for(['stalls', 'is cut'])(
  'gives no part of a download that %s',
  async (fault, { onTestFinished }) => {
    const store = await storeOn((_, response) => {
      response.writeHead(200, { 'content-length': 100 });
      response.write('partial', () => fault === 'is cut' && response.destroy());
    }, onTestFinished);
    await expect(store.get('a')).rejects.toThrow(StoreUnavailableError);
  },
);

// These wait for the above, whose loading of the emulator can block this thread past the store's limit.
it('does not take a refusal for an absent object', async ({ onTestFinished }) => {
  const store = await storeOn((_, response) => {
    response.writeHead(403).end('<Error><Code>AccessDenied</Code><Message>No</Message></Error>');
  }, onTestFinished);
  await expect(store.get('a')).rejects.toThrow(/bucket "models" cannot be used \(AccessDenied/);
});

it('creates its bucket in its region', async ({ onTestFinished }) => {
  let creation = '';
  const handler = async (request, response) => {
    if (request.method === 'PUT') creation = (await request.toArray()).join('');
    if (creation) response.end('<ListBucketResult/>');
    else response.writeHead(404).end('<Error><Code>NoSuchBucket</Code></Error>');
  };
  await (await storeOn(handler, onTestFinished, { region: 'eu-west-1' })).check();
  expect(creation).toContain('<LocationConstraint>eu-west-1</LocationConstraint>');
});

it.concurrent('sends the writes to one key in turn', async ({ onTestFinished }) => {
  const seen = [];
  const other = new EventEmitter();
  const otherCame = once(other, 'came');
  const store = await storeOn(async (request, response) => {
    const body = (await request.toArray()).join('');
    if (body === 'other') other.emit('came');
    else seen.push(`${request.method} ${body}`);
    // Another key must not wait for this one.
    await otherCame;
    if (body !== 'other') seen.push('done');
    response.end();
  }, onTestFinished);
  const put = (key, text) => store.put(key, Buffer.from(text));
  await Promise.all([put('a', '1'), store.delete('a'), put('a', '2'), put('b', 'other')]);
  expect(seen).toEqual(['PUT 1', 'done', 'DELETE ', 'done', 'PUT 2', 'done']);
});

it.concurrent('fails the writes in line behind a failed one', async ({ onTestFinished }) => {
  let requests = 0;
  const store = await storeOn((_, response) => {
    if (requests++ > 0) response.end();
    else response.writeHead(403).end('<Error><Code>AccessDenied</Code></Error>');
  }, onTestFinished);
  const put = () => store.put('a', new Uint8Array(1));
  for (const { reason } of await Promise.allSettled([put(), put(), put()])) {
    expect(reason).toBeInstanceOf(StoreUnavailableError);
  }
  await put();
  expect(requests).toBe(2);
});
