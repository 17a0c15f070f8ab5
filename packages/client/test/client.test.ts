import { afterEach, describe, expect, it, vi } from 'vitest';
import { openApi, openApiWithModel, springsFile } from '../../../services/api/test/api.ts';
import { freePorts } from '../../../test/servers/process.ts';
import { expectEnclosed, springs } from '../../../test/support/springs.ts';
import { JobError, RitzClient, RitzError } from '../src/index.ts';

const problem = springs();
const parameters = { k: 0.5, m: 20 };

async function connect({ url }, options = {}) {
  return new RitzClient({ url: `${url}/`, ...options });
}

it("gives each route's answer", async () => {
  const api = await openApiWithModel();
  const client = await connect(api);
  expectEnclosed(await client.solve('springs', { parameters }), problem.outputs(parameters));
  for (const [method, route, body] of [
    ['gradient', 'gradient', { parameters, hessian: true }],
    ['errorBound', 'error-bound', { parameters, size: 2 }],
    ['field', 'field', { parameters }],
    ['sweep', 'sweep', { points: [parameters] }],
    ['optimize', 'optimize', { minimize: 'total + k', fixed: { m: 1 } }],
    [
      'pareto',
      'pareto',
      { objectives: [{ minimize: 'total' }, { minimize: 'k' }], count: 3, starts: 1 },
    ],
  ]) {
    expect(await client[method](api.id, body)).toEqual((await api.ask(route, body)).json());
  }
});

it('imports, lists, exports and deletes models', async () => {
  const client = await connect(await openApi());
  const summary = await client.importModel(springsFile());
  expect(await client.listModels()).toEqual([summary]);
  expect(await client.getModel('springs')).toEqual(summary);
  expect(springsFile().equals(await client.exportModel(summary.id))).toBe(true);
  await client.deleteModel('springs');
  expect(await client.listModels()).toEqual([]);
});

it('submits examples, and documents with files of any form', async () => {
  const client = await connect(await openApiWithModel());
  const { document, files } = problem;
  const mixed = {
    ...files,
    'ones.txt': Buffer.from(files['ones.txt']),
    'base.mtx': new Blob([files['base.mtx']]),
  };
  const jobs = [
    await client.submitJob({ problem: document, files: mixed }),
    await client.submitJob({ example: (await client.listExamples())[0].name }),
    await client.verify('springs'),
  ];
  expect(await client.listJobs()).toEqual(jobs.toReversed());
  await expect(client.submitJob({ problem: document, files, training: {} })).rejects.toThrow(
    '"training"',
  );
  await client.cancelJob(jobs[0].id);
  await expect(client.waitForJob(jobs[0].id)).rejects.toThrow(`job ${jobs[0].id} was cancelled`);
});

it("sends its key, and throws a refusal with the server's words", async () => {
  const api = await openApiWithModel({ policy: { keys: [{ role: 'query', secret: 'a-key' }] } });
  const client = await connect(api, { key: 'a-key' });
  const refusal = await client.solve('springs', { parameters: { kk: 1 } }).catch((error) => error);
  expect(refusal).toBeInstanceOf(RitzError);
  expect(refusal).toMatchObject({
    status: 422,
    message: expect.stringContaining('did you mean "k"'),
  });
  await expect(client.getModel('a/b')).rejects.toThrow('"a/b"');
  await expect(new RitzClient({ url: client.url }).listModels()).rejects.toMatchObject({
    status: 401,
  });
  await expect(client.listModels({ signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

it('says so if no server answers, or another kind does', async () => {
  const url = `http://127.0.0.1:${(await freePorts(1))[0]}`;
  await expect(new RitzClient({ url }).listModels()).rejects.toMatchObject({
    status: 0,
    message: expect.stringMatching(/cannot reach .*ECONNREFUSED/),
  });
  const answering = (status) =>
    new RitzClient({ url, fetch: async () => new Response('<html>', { status }) });
  await expect(answering(200).listModels()).rejects.toThrow('is it a Ritz server?');
  await expect(answering(502).listModels()).rejects.toThrow('answered 502');
});

/** A client whose server gives these replies in turn, and then the last for ever. */
function scripted(...replies) {
  const urls = [];
  const fetch = async ({ url }) => {
    const reply = replies[Math.min(urls.push(url), replies.length) - 1];
    if (reply instanceof Error) throw reply;
    return Response.json(reply, { status: reply.status });
  };
  return { urls, client: new RitzClient({ url: 'http://127.0.0.1/proxy', fetch }) };
}

it('reads every page of a list', async () => {
  const { client, urls } = scripted({ items: [1], next: 'a b' }, { items: [2], next: null });
  expect(await client.listModels()).toEqual([1, 2]);
  expect(urls[1]).toBe('http://127.0.0.1/proxy/v1/models?limit=1000&cursor=a%20b');
});

describe('waiting for a job', () => {
  const job = (state, fraction, more?) => ({
    id: 'j',
    state,
    progress: { phase: state, fraction },
    ...more,
  });
  afterEach(() => vi.useRealTimers());

  async function wait(client, options?) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    let outcome;
    const settle = (result) => (outcome = result);
    client.waitForJob(job('queued', 0), options).then(settle, settle);
    while (!outcome) await vi.advanceTimersByTimeAsync(500);
    return outcome;
  }

  it('reports each change once, and outlasts an outage', async () => {
    const running = job('running', 0.5);
    const { client } = scripted(
      running,
      new TypeError('lost'),
      { status: 503 },
      running,
      job('succeeded', 1),
    );
    const seen = [];
    expect(await wait(client, { onProgress: ({ fraction }) => seen.push(fraction) })).toEqual(
      job('succeeded', 1),
    );
    expect(seen).toEqual([0, 0.5, 1]);
  });

  it('throws for a job that failed or is gone, or a server that stays away', async () => {
    const failed = job('failed', 0, { error: { message: 'singular' } });
    const error = await wait(scripted(failed).client);
    expect(error).toBeInstanceOf(JobError);
    expect(error).toMatchObject({ message: 'singular', job: failed });
    expect(await wait(scripted({ status: 404 }).client)).toMatchObject({ status: 404 });
    expect(await wait(scripted(new TypeError('lost')).client)).toMatchObject({ status: 0 });
  });

  it('ends on a signal', async () => {
    const control = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && control.abort('enough');
    expect(
      await wait(scripted(job('running', 0.5)).client, { onProgress, signal: control.signal }),
    ).toBe('enough');
  });
});
