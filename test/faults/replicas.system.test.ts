import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { trainModel } from '@ritz/training';
import { describe, expect, it } from 'vitest';
import { clusterAvailable, useClusters } from '../support/cluster.ts';
import { expectEnclosed, springs } from '../support/springs.ts';
import { until } from '../support/until.ts';

const point = { k: 0.7, m: 31 };
const fileOf = (options?) => trainModel(springs(options).source, () => {});

describe.skipIf(!clusterAvailable)('replicas', { timeout: 400_000 }, () => {
  const open = useClusters();

  it('load a model once, and all follow a retrained name with no failed request', async () => {
    const cluster = await open();
    const [one, two] = await Promise.all([cluster.api(), cluster.api(), cluster.worker()]);
    const [before, after] = [springs(), springs({ force: 2 })];
    const old = await one.train(before);
    await Promise.all(Array.from({ length: 50 }, () => two.solve('springs', point)));
    expect(await two.metric('ritz_model_cache_loads_total{part="model"}')).toBe(1);

    const asking = [one, two].map((replica) =>
      until(async () => {
        const answer = await replica.solve('springs', point);
        expectEnclosed(answer, (answer.model === old ? before : after).outputs(point));
        return answer.model !== old && answer.model;
      }),
    );
    const [retrained, ...seen] = await Promise.all([one.train(after), ...asking]);
    expect(seen).toEqual([retrained, retrained]);
    expectEnclosed(await two.solve(old, point), before.outputs(point));
  });

  it('agree on the one job of an Idempotency-Key, and forget it once it is old', async () => {
    const cluster = await open();
    const replicas = await Promise.all([cluster.api(), cluster.api()]);
    const [api] = replicas;
    const key = { 'idempotency-key': 'order 7' };
    const jobs = await Promise.all(
      [...replicas, ...replicas].map((replica) => replica.submit(springs(), key)),
    );
    expect((await api.call('GET', '/v1/jobs')).items).toHaveLength(1);
    expect(new Set(jobs.map(({ id }) => id)).size).toBe(1);
    const worker = await cluster.worker();
    const model = await api.modelOf(jobs[0]);
    expect(await replicas[1].submit(springs(), key)).toMatchObject({ state: 'succeeded', model });
    await worker.stop();

    await cluster.worker({ RITZ_KEEP_JOBS_DAYS: '0' });
    await until(async () => (await api.call('GET', '/v1/jobs')).items.length === 0);
    expect(await cluster.keys('uploads/')).toEqual([]);
    // The model has its own copy of the inputs.
    const job = await api.call('POST', `/v1/models/${model}/verifications`, { count: 1 }, 202);
    expect((await api.follow(job)).at(-1).verification.withinBounds).toBe(true);
  });

  it('never serve a stored model that is corrupt, truncated or too new', async () => {
    const { api: start, store } = await open();
    const api = await start();
    const bytes = fileOf();
    const { id } = await api.call('POST', '/v1/models', bytes, 201);
    for (const [spoilt, cause] of [
      [Uint8Array.from(bytes).with(100, bytes[100] ^ 1), /is damaged: .*checksum/],
      [bytes.subarray(0, 500), /is damaged: it is truncated/],
      [Uint8Array.from(bytes).with(8, 200), /has format 200/],
    ]) {
      expect((await api.call('POST', '/v1/models', spoilt, 422)).detail).toMatch(cause);
      await store.put(`models/${id}/model.ritz`, spoilt);
      for (const { detail } of [
        await api.call('POST', '/v1/models/springs/solve', { parameters: point }, 422),
        await api.call('GET', `/v1/models/${id}/file`, undefined, 422),
      ]) {
        expect(detail).toMatch(cause);
        expect(detail).toContain(id);
      }
    }
    await api.call('POST', '/v1/models', bytes, 201);
    expectEnclosed(await api.solve('springs', point), springs().outputs(point));
  });

  it('finish the requests in hand on SIGTERM, and take no more', async () => {
    const api = await (await open()).api();
    await api.call('POST', '/v1/models', fileOf(), 201);
    const slow = request(`${api.url}/v1/models/springs/solve`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', expect: '100-continue' },
    });
    await once(slow, 'continue');
    const ended = api.stop('SIGTERM');
    await until(() => api.send('GET', '/healthz').then(() => false, Boolean));
    const [response] = await once(slow.end(JSON.stringify({ parameters: point })), 'response');
    expectEnclosed(await json(response), springs().outputs(point));
    expect((await ended).code).toBe(0);
  });
});
