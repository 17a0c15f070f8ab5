// Each limit of docs/reference/limits.md is passed, on a server whose memory is capped.
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from './servers/folder.ts';
import { BIN, serve } from './support/ritz.ts';
import { endlessSprings, expectEnclosed, plate, springs } from './support/springs.ts';

const MIB = 2 ** 20;
/** Under the size of what the bodies below claim, or unpack to. */
const CAP_KIBIBYTES = 1000 * 1024;
const command = ['sh', '-c', `ulimit -d ${CAP_KIBIBYTES}; exec "$0" "$@"`, BIN];
const { document, files } = springs();
const point = { k: 1, m: 2 };
const SWEEP = '/v1/models/springs/sweep';
const CSV = { 'content-type': 'text/csv' };
let folder, api;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'ritz-test-'));
  const env = { RITZ_QUEUE_LIMIT: '2', RITZ_QUERY_THREADS: '1' };
  api = await serve(['--data', folder], { command, env });
  await api.train(springs());
});
afterAll(async () => {
  try {
    expectEnclosed(await api.solve('springs', point), springs().outputs(point));
  } finally {
    await api?.stop();
    await rm(folder, { recursive: true, force: true });
  }
});

const many = (length, make) => Array.from({ length }, (_, i) => make(i));
const spaces = gzipSync(Buffer.alloc(16 * MIB, ' '));
/** Gzip's members may follow one another. */
const bomb = (mebibytes) => Buffer.concat(many(mebibytes / 16, () => spaces));
const withOperator = (operator) => ({ system: { ...document.system, operator } });
const withCoefficient = (coefficient) => withOperator([{ coefficient, matrix: 'base.mtx' }]);

function form(problem, changed = {}) {
  const body = new FormData();
  body.append('problem', new Blob([problem]), 'problem.yaml');
  for (const [name, content] of Object.entries({ ...files, ...changed })) {
    body.append('file', new Blob([content]), name);
  }
  return body;
}

/** Starts a request whose body the caller writes. */
function open(path, headers) {
  return request(api.url + path, { method: 'POST', headers }).on('error', () => {});
}

it.each([
  ['/v1/models/springs/solve', 1],
  [SWEEP, 16],
  ['/v1/jobs', 256],
  ['/v1/models', 1024],
])('%s refuses a body over %i MiB before it is sent', async (path, limit) => {
  const upload = open(path, {
    'content-type': 'application/json',
    'content-length': limit * MIB + 1,
  });
  upload.flushHeaders();
  const [response] = await once(upload, 'response');
  expect(await json(response)).toMatchObject({
    status: 413,
    detail: expect.stringContaining(`limit of ${limit} MiB`),
  });
  upload.destroy();
});

it('stops reading an upload of no stated length at the limit', async () => {
  const upload = open('/v1/jobs', { 'content-type': 'multipart/form-data; boundary=edge' });
  upload.write('--edge\r\nContent-Disposition: form-data; name="a"; filename="a.mtx"\r\n\r\n');
  const chunk = Buffer.alloc(MIB, '1');
  for (let k = 0; k < 256; k++) if (!upload.write(chunk)) await once(upload, 'drain');
  upload.write('1'.repeat(1024));
  const [response] = await once(upload, 'response');
  expect(response.statusCode).toBe(413);
  upload.destroy();
});

it.each([
  ['terms', withOperator(many(1001, () => document.system.operator[0])), /operator.*1,?000/],
  [
    'parameters',
    { parameters: many(101, (i) => ({ name: `p${i}`, min: 1, max: 2 })) },
    /parameters.*100/,
  ],
  [
    'outputs',
    { outputs: Object.fromEntries(many(1001, (i) => [`s${i}`, { constant: 1 }])) },
    /outputs.*1,?000/,
  ],
  ['samples', { training: { samples: 100_001 } }, /samples.*100,?000/],
  ['basis vectors', { training: { maxSize: 1001 } }, /maxSize.*1,?000/],
  [
    'characters in an expression',
    withCoefficient(`${'0'.repeat(10_000)}1`),
    /coefficient.*10,?000/,
  ],
  ['levels in an expression', withCoefficient(`${'('.repeat(4000)}k${')'.repeat(4000)}`), /400/],
  ['bytes', { description: 'x'.repeat(MIB) }, /1 MiB|1048576|description/],
])('refuses a document with too many %s', async (_, change, cause) => {
  const body = form(JSON.stringify({ ...document, ...change }));
  expect((await api.call('POST', '/v1/jobs', body, 422)).detail).toMatch(cause);
});

it.each([
  ['too many aliases', `a: &a 1\nb: [${many(1001, () => '*a')}]`, /aliases/],
  [
    'aliases of aliases',
    `a0: &a0 x\n${many(30, (i) => `a${i + 1}: &a${i + 1} [${many(9, () => `*a${i}`)}]\n`).join('')}`,
    /aliases/,
  ],
  ['deep nesting', `a: ${'['.repeat(100_000)}`, /deep/],
  ['a huge unpacked size', bomb(2048), /over the limit/],
])('refuses YAML with %s', async (_, text, cause) => {
  expect((await api.call('POST', '/v1/jobs', form(text), 422)).detail).toMatch(cause);
});

it.each([
  ['too large unpacked', bomb(2048), /base\.mtx: .*1024 MiB when unpacked/],
  [
    'of too many unknowns',
    '%%MatrixMarket matrix coordinate real general\n10000001 10000001 1\n1 1 1\n',
    /base\.mtx, line 2: .*10000000 unknowns/,
  ],
])('refuses a file that is %s', async (_, content, cause) => {
  const body = form(JSON.stringify(document), { 'base.mtx': content });
  expect((await api.call('POST', '/v1/jobs', body, 422)).detail).toMatch(cause);
});

it.each([
  ['a drawing with too many cells', plate(1e-5), /cells, which is the limit/],
  [
    'a mesh that claims too many nodes',
    {
      document: { ...plate(1).document, geometry: undefined, mesh: { file: 'a.msh' } },
      files: { 'a.msh': '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9000000000\n1 0 0 0\n' },
    },
    /a\.msh, line 5: .*9000000000 nodes/,
  ],
  [
    'a matrix that claims too many entries',
    {
      document,
      files: {
        ...files,
        'base.mtx': '%%MatrixMarket matrix coordinate real general\n12 12 9000000000\n1 1 1\n',
      },
    },
    /base\.mtx, line 2: .*9000000000/,
  ],
])('fails the job of %s, without making room for them', async (_, problem, cause) => {
  expect((await api.follow(await api.submit(problem))).at(-1).error.message).toMatch(cause);
});

it.each([
  ['JSON', { points: many(100_001, () => point) }, {}, /limit of 100000/],
  ['CSV', `k,m\n${'1,2\n'.repeat(100_001)}`, CSV, /limit of 100000/],
  ['gzip', bomb(2048), CSV, /16 MiB when unpacked/],
])('refuses too long a sweep in %s', async (_, body, headers, cause) => {
  expect((await api.call('POST', SWEEP, body, 422, headers)).detail).toMatch(cause);
});

it('refuses a job while the queue is full', async () => {
  const running = await api.submit(endlessSprings());
  await api.busy(running);
  const waiting = [await api.submit(springs()), await api.submit(springs())];
  const refused = await api.send('POST', '/v1/jobs', { problem: document, files });
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([429, '30']);
  for (const { id } of [...waiting, running]) await api.call('DELETE', `/v1/jobs/${id}`);
});

it('sheds long requests that it has no thread for', async () => {
  // The first keeps the one thread busy for longer than the others take to arrive.
  const bodies = [100_000, ...Array(99).fill(2500)].map((rows) => `k,m\n${'9,2\n'.repeat(rows)}`);
  const sweeps = bodies.map((body) => open(`${SWEEP}?tolerance=1e-9`, CSV).end(body));
  const refused = await Promise.any(
    sweeps.map(async (sweep) => {
      const [response] = await once(sweep, 'response');
      expect(response.resume().statusCode).toBe(503);
      return response;
    }),
  );
  expect(refused.headers['retry-after']).toBe('2');
  for (const sweep of sweeps) sweep.destroy();
});

it('slows a key that asks too often, and no other', async () => {
  const env = { RITZ_API_KEYS: 'first,second', RITZ_RATE_LIMIT: '1' };
  const strict = await serve(['--data', await temporaryFolder()], { command, env, key: 'first' });
  onTestFinished(() => strict.stop());
  const replies = await Promise.all(many(100, () => strict.send('GET', '/v1/jobs')));
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200, 429]));
  expect(replies.find(({ ok }) => !ok).headers.get('retry-after')).toBe('1');
  await strict.call('GET', '/v1/jobs', undefined, 200, { authorization: 'Bearer second' });
});
