import pino from 'pino';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { expectProblem, form, openApi, openApiWithModel, springsFile } from './api.ts';

const keys = [
  { role: 'query', secret: 'reader-secret' },
  { role: 'train', secret: 'trainer-secret' },
];
const bearer = (secret) => ({ authorization: `Bearer ${secret}` });
const [reader, trainer] = keys.map(({ secret }) => bearer(secret));
const query = { parameters: { k: 1, m: 1 } };

describe('with keys', () => {
  it('holds every route to its role, and lets only a train key change anything', async () => {
    const { send, get } = await openApi({ policy: { keys } });
    const byRole = { public: [], query: [], train: [] };
    for (const [path, methods] of Object.entries((await get('/openapi.json')).json().paths)) {
      for (const [method, { operationId, security }] of Object.entries(methods)) {
        const role = security[0]?.apiKey[0] ?? 'public';
        byRole[role].push(operationId);
        const refusals = [];
        for (const headers of [{}, bearer('trainer-secre'), reader, trainer]) {
          const { statusCode } = await send(method, path.replace(/{\w+}/, 'x'), undefined, headers);
          refusals.push([401, 403].includes(statusCode) && statusCode);
        }
        const anonymous = role !== 'public' && 401;
        expect(refusals, operationId).toEqual([
          anonymous,
          anonymous,
          role === 'train' && 403,
          false,
        ]);
      }
    }
    expect(byRole.public.sort()).toEqual(['getHealth', 'getProblemSchema', 'getReadiness']);
    expect(byRole.train.sort()).toEqual([
      'cancelJob',
      'deleteAlias',
      'deleteModel',
      'importModel',
      'retrain',
      'setAlias',
      'submitJob',
      'submitStudy',
      'verify',
    ]);
    expect((await get('/docs')).statusCode).toBe(200);
    expect((await send('head', '/v1/models')).statusCode).toBe(401);
  });

  it('takes a key in either header, from any host, and never logs or repeats one', async () => {
    let log = '';
    const logger = pino({ level: 'trace' }, { write: (line) => (log += line) });
    const { ask, post } = await openApiWithModel({ policy: { keys }, logger });
    for (const headers of [
      { authorization: 'bearer  reader-secret' },
      { 'x-api-key': 'trainer-secret', host: 'ritz.example', origin: 'https://app.example' },
    ]) {
      expect((await ask('solve', query, headers)).statusCode).toBe(200);
    }
    for (const headers of [trainer, { 'x-api-key': 'trainer-secret' }]) {
      const model = form([['file', springsFile(), 'springs.ritz']]);
      expect((await post('/v1/models', model, headers)).statusCode).toBe(201);
    }
    const refused = await ask('solve', query, bearer('wrong-secret'));
    expectProblem(refused, 401, /key is not known/);
    expect(refused.headers['www-authenticate']).toBe('Bearer');
    expect(log).toContain('/solve');
    expect(log + refused.body).not.toContain('secret');
  });

  it('limits the rate of each key apart', async () => {
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    const { get } = await openApi({ policy: { keys, requestsPerSecond: 2 } });
    const list = (headers) => get('/v1/jobs', headers);
    const statuses = async (...callers) => {
      const codes = [];
      for (const caller of callers) codes.push((await list(caller)).statusCode);
      return codes;
    };
    expect(await statuses(reader, reader, reader, trainer)).toEqual([200, 200, 429, 200]);
    expect((await list(reader)).headers['retry-after']).toBe('1');
    clock.mockReturnValue(500);
    expect(await statuses(reader, reader)).toEqual([200, 429]);
    clock.mockReturnValue(60_000);
    expect(await statuses(reader, reader, reader)).toEqual([200, 200, 429]);
  });
});

it('without keys, serves only its own names and pages', async () => {
  const { get } = await openApi({ policy: { allowedHosts: ['Ritz.example:443'] } });
  const list = (headers) => get('/v1/jobs', headers);
  for (const headers of [
    { host: '127.0.0.1:8080' },
    { host: '[::1]:8080', origin: 'http://[::1]:8080' },
    { host: 'LOCALHOST' },
    { host: 'ritz.example', origin: 'https://ritz.example' },
    { host: 'localhost:8080', origin: 'https://ritz.example' },
  ]) {
    expect((await list(headers)).statusCode, JSON.stringify(headers)).toBe(200);
  }
  for (const host of ['evil.example', '127.0.0.1.evil.example', 'localhost@evil.example:80']) {
    expectProblem(
      await list({ host, origin: `http://${host}` }),
      403,
      /^Host: .*RITZ_ALLOWED_HOSTS/,
    );
  }
  for (const origin of ['https://evil.example', 'null', '', 'http://localhost:3000']) {
    expectProblem(await list({ host: 'localhost:8080', origin }), 403, /^Origin/);
  }
});

it("logs a job with its request's id, and keeps users' text inside one line", async () => {
  const lines = [];
  const logger = pino({ level: 'debug' }, { write: (line) => lines.push(line) });
  const { ask, get } = await openApiWithModel({ logger });
  const { id } = (await ask('verifications', {}, { 'x-request-id': 'trace-7' })).json();
  const refused = await ask('solve', { 'a\n{"msg":"forged"}': 1 }, { 'x-request-id': 'a"b <i>' });
  expect(refused.headers['x-request-id']).toMatch(/^[0-9a-f]+-\d+$/);
  const missing = await get('/v1/models/a%0D%0ASet-Cookie:%20b/file');
  expectProblem(missing, 404, /a\\r\\nSet-Cookie/);
  expect(missing.headers['set-cookie']).toBeUndefined();
  const entries = lines
    .join('')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries).toHaveLength(lines.length);
  expect(entries).toContainEqual(expect.objectContaining({ reqId: 'trace-7', job: id }));
});
