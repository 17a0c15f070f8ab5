import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { StoreUnavailableError } from '@ritz/storage';
import pino from 'pino';
import { expect, it, vi } from 'vitest';
import { toJson } from '../../../packages/operations/src/json.ts';
import { expectProblem, openApi, openApiWithModel } from './api.ts';

const json = { 'content-type': 'application/json' };
const query = '{"parameters": {"k": 1, "m": 1}}';

it.each([
  ['{"parameters": {k: 1}}', json, 400, /not valid JSON.*position 16/],
  ['{"parameters": {"k": 1e999, "m": 1}}', json, 422, /parameters\.k: must be a number/],
  ['{"parameters": {"__proto__": 1, "k": 1, "m": 1}}', json, 422, /unknown parameter "__proto__"/],
  ['[]', json, 422, /must be an object/],
  [query, { 'content-type': 'text/plain' }, 415, /"text\/plain".*application\/json/],
  [query, {}, 415, /Content-Type: missing/],
  [query.padEnd(2 ** 20 + 1), json, 413, /1 MiB/],
])('refuses body %#', async (body, headers, status, detail) => {
  expectProblem(await (await openApiWithModel()).ask('solve', body, headers), status, detail);
});

it.each(['utf8', 'utf16le'])('reads JSON saved as %s with a byte-order mark', async (encoding) => {
  const { ask } = await openApiWithModel();
  const reply = await ask('solve', Buffer.from(`\ufeff${query}`, encoding), json);
  expect(reply.json()).toEqual((await ask('solve', JSON.parse(query))).json());
  expect(reply.statusCode).toBe(200);
});

it('refuses unknown routes, methods and malformed URLs', async () => {
  const { get } = await openApi();
  expectProblem(await get('/v2/models'), 404, /no route/);
  const wrongMethod = await get('/v1/models/springs/solve?k=1');
  expectProblem(wrongMethod, 405, /takes POST, not GET/);
  expect(wrongMethod.headers.allow).toBe('POST');
  expectProblem(await get('/v1/models/%zz'), 400, /url/i);
});

it('answers what is not HTTP with a problem too', async () => {
  const { port } = new URL((await openApi()).url);
  const reply = await text(connect(Number(port), '127.0.0.1').end('hello\r\n\r\n'));
  expect(reply).toMatch(/^HTTP\/1.1 400[^]*application\/problem\+json[^]*not valid HTTP/);
});

it('logs its own faults without showing them, and logs no good request', async () => {
  const lines = [];
  const logger = pino({}, { write: (line) => lines.push(line) });
  const { ask, store } = await openApiWithModel({ logger });
  lines.length = 0;
  const list = vi.spyOn(store, 'list');
  list.mockRejectedValueOnce(new StoreUnavailableError('inner address'));
  expectProblem(await ask('solve', query, json), 503, /^the model store cannot be reached/);
  list.mockRejectedValueOnce(new TypeError('inner fault'));
  expectProblem(await ask('solve', query, json), 500, /^the server failed; its log/);
  expect((await ask('solve', query, json)).statusCode).toBe(200);
  expect(lines).toEqual([
    expect.stringContaining('inner address'),
    expect.stringContaining('inner fault'),
  ]);
});

it('never writes null for a number', () => {
  expect(toJson({ next: null, name: 'null', value: 1 })).toBe(
    '{"next":null,"name":"null","value":1}',
  );
  expect(() => toJson({ outputs: [{ bound: Infinity }] })).toThrow(/"bound".*Infinity/);
  expect(() => toJson({ value: NaN })).toThrow(/"value".*NaN/);
});
