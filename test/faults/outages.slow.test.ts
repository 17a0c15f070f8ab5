import { describe, expect, it, onTestFinished } from 'vitest';
import { startRelay } from '../servers/relay.ts';
import { clusterAvailable, useClusters } from '../support/cluster.ts';
import { expectEnclosed, springs } from '../support/springs.ts';
import { until } from '../support/until.ts';

const point = { k: 0.7, m: 31 };
const { document, files } = springs({ name: 'later' });
const submission = { problem: document, files };

async function expectUnavailable(api, cause, requests) {
  await api.call('GET', '/healthz');
  for (const response of await Promise.all(requests.map((request) => api.send(...request)))) {
    expect((await response.json()).detail, response.url).toMatch(cause);
    expect([response.status, response.headers.get('retry-after')]).toEqual([503, '2']);
  }
}

const ready = (api) => until(async () => (await api.send('GET', '/readyz')).ok);

describe.skipIf(!clusterAvailable)('a deployment', { timeout: 400_000 }, () => {
  const open = useClusters();

  it('starts without Redis and S3, and outlives the later loss of each', async () => {
    const cluster = await open();
    const { redis, s3 } = cluster;
    await Promise.all([redis.kill(), s3.kill()]);
    const [api, worker] = await Promise.all([cluster.api(), cluster.worker()]);
    await expectUnavailable(api, /cannot be reached/, [
      ['GET', '/readyz'],
      ['POST', '/v1/jobs', submission],
      ['POST', '/v1/models/springs/solve', { parameters: point }],
    ]);
    await Promise.all([redis.restart(), s3.restart()]);
    await ready(api);
    const id = await api.train(springs());
    const answer = await api.solve('springs', point);
    expectEnclosed(answer, springs().outputs(point));
    const expectAnswers = async () => {
      // Long enough for the replica to doubt what the name means.
      for (const end = Date.now() + 2500; Date.now() < end;) {
        for (const ref of [id, 'springs']) expect(await api.solve(ref, point)).toEqual(answer);
      }
    };

    await redis.kill();
    await expectUnavailable(api, /job queue/, [
      ['GET', '/readyz'],
      ['GET', '/v1/jobs'],
      ['POST', '/v1/jobs', submission],
    ]);
    await api.call('GET', '/v1/models');
    await expectAnswers();
    await redis.restart();
    await ready(api);

    await s3.kill();
    await expectUnavailable(api, /model store/, [
      ['GET', '/readyz'],
      ['GET', '/v1/models'],
      ['GET', `/v1/models/${id}/file`],
      ['POST', '/v1/jobs', submission],
    ]);
    await expectAnswers();
    // A verification needs only the queue to be accepted, and its worker waits for the store.
    const job = await api.call('POST', '/v1/models/springs/verifications', { count: 1 }, 202);
    await until(() => worker.logs().some(({ msg }) => msg.startsWith('waiting for the store')));
    await s3.restart();
    expect((await api.follow(job)).at(-1).verification.withinBounds).toBe(true);

    // No request that was refused has left a job.
    expect((await api.call('GET', '/v1/jobs')).items).toHaveLength(2);
    const ends = await Promise.all([api.stop(), worker.stop()]);
    expect(ends.map(({ code }) => code)).toEqual([0, 0]);
  });

  it('keeps an accepted job over a crash of Redis, and answers while both servers are silent', async () => {
    const cluster = await open();
    const relays = await Promise.all([cluster.redis.url, cluster.s3.endpoint].map(startRelay));
    onTestFinished(() => Promise.all(relays.map((relay) => relay.stop())));
    const api = await cluster.api({ REDIS_URL: relays[0].url, S3_ENDPOINT: relays[1].url });
    const job = await api.submit(springs());
    await cluster.redis.restart();
    await Promise.all([cluster.worker(), ready(api)]);
    const id = await api.modelOf(job);
    const answer = await api.solve('springs', point);

    for (const relay of relays) relay.set('silent');
    await expectUnavailable(api, /cannot be reached/, [
      ['GET', '/v1/jobs'],
      ['GET', '/v1/models'],
    ]);
    for (const ref of [id, 'springs']) expect(await api.solve(ref, point)).toEqual(answer);
    for (const relay of relays) relay.set('passing');
    await ready(api);
    await api.train(springs({ name: 'later' }));
  });
});
