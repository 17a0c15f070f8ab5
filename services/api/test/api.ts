import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Catalog, Uploads } from '@ritz/catalog';
import { LocalQueue } from '@ritz/jobs';
import { FolderStore } from '@ritz/storage';
import { trainModel } from '@ritz/training';
import pino from 'pino';
import supertest from 'supertest';
import Value from 'typebox/value';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { springs } from '../../../test/support/springs.ts';
import { TANK } from '../../../test/support/tank.ts';
import { QUERY_SECONDS } from '../../../test/support/until.ts';
import { ProblemDetails } from '../src/http/problem.ts';
import { buildApp } from '../src/index.ts';
import { LIMITS } from '../src/limits.ts';

/** Built code: after a change to sweeps or optimization, run `npm run build`. */
const queryThreadEntry = new URL('../../../dist/lib/query-thread.js', import.meta.url);
const trained = new Map();
let tankFile;

/** The file of a model of the springs, trained once for each set of options. */
export function springsFile(options = {}) {
  const key = JSON.stringify(options);
  if (!trained.has(key))
    trained.set(key, Buffer.from(trainModel(springs(options).source, () => {})));
  return trained.get(key);
}

/** Changes limits for one test. Threads, which run the built code, keep the real ones. */
export function setLimits(limits) {
  const before = { ...LIMITS };
  Object.assign(LIMITS, limits);
  onTestFinished(() => void Object.assign(LIMITS, before));
}

/** Sends a request through a socket. The payload is bytes, text, a form, or an object for JSON. */
async function sendTo(url, method, path, payload?, headers = {}) {
  const request = supertest(url)[method](path).responseType('blob');
  if (payload instanceof FormData) {
    const encoded = new Response(payload);
    request.type(encoded.headers.get('content-type'));
    payload = Buffer.from(await encoded.arrayBuffer());
  } else if (typeof payload === 'object' && !(payload instanceof Uint8Array)) {
    request.type('json');
    payload = JSON.stringify(payload);
  }
  if (payload !== undefined) request.serialize((bytes) => bytes).send(Buffer.from(payload));
  const reply = await request.set(headers);
  const bytes = Buffer.isBuffer(reply.body) ? reply.body : Buffer.alloc(0);
  const body = bytes.toString();
  const { statusCode } = reply;
  return { statusCode, headers: reply.headers, bytes, body, json: () => JSON.parse(body) };
}

/** The app as `ritz serve` builds it, on a port and a folder of its own. No worker takes its jobs. */
export async function openApi({ logger = pino({ level: 'silent' }), version = '0', ...rest } = {}) {
  const folder = await temporaryFolder();
  const store = new FolderStore(join(folder, 'store'));
  const queue = await LocalQueue.open(join(folder, 'jobs'));
  const examplesFolder = fileURLToPath(new URL('../../../examples', import.meta.url));
  const app = await buildApp({
    store,
    queue,
    examplesFolder,
    version,
    logger,
    queryThreadEntry,
    ...rest,
    policy: { querySeconds: QUERY_SECONDS, ...rest.policy },
  });
  onTestFinished(async () => {
    await app.close();
    await queue.close();
  });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const send = sendTo.bind(null, url);
  return {
    app,
    url,
    store,
    queue,
    /** The store as another process sees it. */
    catalog: new Catalog(store, () => queue.announce()),
    uploads: new Uploads(store),
    send,
    get: (path, headers?) => send('get', path, undefined, headers),
    post: (path, payload?, headers?) => send('post', path, payload, headers),
    remove: (path) => send('delete', path),
  };
}

/** The same, holding the model `springs`. */
export async function openApiWithModel(options?) {
  const api = await openApi(options);
  const { id } = await api.catalog.add(springsFile());
  const ask = (route, payload?, headers?) =>
    api.post(`/v1/models/springs/${route}`, payload, headers);
  return { ...api, id, ask };
}

/** Gives what posts to a route of a model with time. */
export async function openTank() {
  const api = await openApi();
  await api.catalog.add((tankFile ??= trainModel({ document: TANK, files: new Map() }, () => {})));
  return (route, payload?, headers?) => api.post(`/v1/models/tank/${route}`, payload, headers);
}

/** Asserts a reply's status and shape, and gives its JSON. */
export function expectReply(reply, schema, status = 200) {
  expect(reply.statusCode, reply.body).toBe(status);
  expect(Value.Errors(schema, reply.json())).toEqual([]);
  return reply.json();
}

export function expectProblem(reply, status, detail) {
  expect(expectReply(reply, ProblemDetails, status)).toMatchObject({
    status,
    detail: expect.stringMatching(detail),
  });
  expect(reply.headers['content-type']).toMatch(/^application\/problem\+json/);
}

/** A multipart body. A part with no file name is a plain field. */
export function form(parts) {
  const data = new FormData();
  for (const [field, content, name] of parts) {
    if (name === undefined) data.append(field, content);
    else data.append(field, new Blob([content]), name);
  }
  return data;
}
