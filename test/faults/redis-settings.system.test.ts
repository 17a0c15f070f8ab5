import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { clusterAvailable, useClusters } from '../support/cluster.ts';
import { springs } from '../support/springs.ts';
import { until } from '../support/until.ts';

function connectTo({ url }) {
  const redis = new Redis(url).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  return redis;
}

const logged = (service, pattern) =>
  until(() => service.logs().some(({ msg }) => pattern.test(msg)));

describe.skipIf(!clusterAvailable)("Redis's settings", { timeout: 400_000 }, () => {
  const open = useClusters();

  it('may have a password of any characters, and a wrong policy is logged as JSON', async () => {
    const cluster = await open();
    const password = ' p@ss/w:rd#?%41%zz+é$(x)\\"';
    const redis = connectTo(cluster.redis);
    await redis.config('SET', 'maxmemory-policy', 'allkeys-lru');
    await redis.config('SET', 'requirepass', password);
    const env = { REDIS_URL: `${cluster.redis.url}/3`, RITZ_REDIS_PASSWORD: password };
    const [api, worker] = await Promise.all([cluster.api(env), cluster.worker(env)]);
    await api.train(springs());
    expect((await redis.info('keyspace')).match(/^db\d+/gm)).toEqual(['db3']);

    await logged(worker, /allkeys-lru.*noeviction/);
    for (const service of [api, worker]) {
      const { stderr } = await service.stop();
      expect(service.logs()).toHaveLength(stderr.trim().split('\n').length);
      expect(stderr).not.toMatch(/w:rd|w%3Ard|unknown setting/);
    }
  });

  it('never let a database that does not exist stand for database 0', async () => {
    const cluster = await open();
    const neighbour = await cluster.api();
    const job = await neighbour.submit(springs());
    const env = { REDIS_URL: `${cluster.redis.url}/99` };
    const [api, worker] = await Promise.all([cluster.api(env), cluster.worker(env)]);
    const { document, files } = springs();
    for (let round = 0; round < 3; round++) {
      await api.call('GET', '/readyz', undefined, 503);
      await api.call('GET', '/v1/jobs', undefined, 503);
      await api.call('POST', '/v1/jobs', { problem: document, files }, 503);
    }
    for (const service of [api, worker]) await logged(service, /database number in REDIS_URL/);
    expect((await neighbour.call('GET', '/v1/jobs')).items).toEqual([job]);
    for (const service of [api, worker]) expect((await service.stop()).code).toBe(0);
  });
});
