import { S3Store } from '@ritz/storage';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startFakeS3 } from './servers/fake-s3.ts';
import { redisAvailable } from './servers/redis.ts';
import { startSwift, swiftAvailable } from './servers/swift.ts';
import { useDeployment } from './support/deployment.ts';
import { PATIENTLY, worker } from './support/ritz.ts';
import { itKeepsModels, itRunsJobs } from './support/scenarios.ts';
import { endlessSprings } from './support/springs.ts';

describe.skipIf(!redisAvailable)('the distributed mode', () => {
  const parts = useDeployment(startFakeS3, { watched: true });

  itRunsJobs(() => parts.api);

  it('hands a busy job from a stopped worker to the next', async () => {
    const { call, submit, busy } = parts.api;
    const job = await submit(endlessSprings());
    await busy(job);
    expect((await parts.worker.stop()).code).toBe(0);
    expect((await call('GET', `/v1/jobs/${job.id}`)).state).toBe('queued');
    parts.worker = await worker(parts);
    await busy(job);
    await call('DELETE', `/v1/jobs/${job.id}`);
  });

  it('leaves no uploads behind, however the jobs ended', async () => {
    const store = new S3Store(parts.s3);
    onTestFinished(() => store.close());
    await vi.waitFor(
      async () => expect((await store.list('uploads/')).keys).toEqual([]),
      PATIENTLY,
    );
  });

  it('has loaded no training code into the API', () => {
    const loaded = parts.loading.packages();
    expect(loaded).toEqual(expect.arrayContaining(['services/api', 'packages/model', 'bullmq']));
    const barred = ['packages/training', 'packages/problem/src/readers', 'services/worker'];
    expect(loaded.filter((name) => barred.includes(name))).toEqual([]);
  });

  it('answers 503 while Redis is down, and recovers', async () => {
    const { call, url } = parts.api;
    await parts.redis.kill();
    expect((await call('GET', '/v1/jobs', undefined, 503)).detail).toContain('queue');
    await call('GET', '/readyz', undefined, 503);
    await call('GET', '/v1/models');
    await parts.redis.restart();
    await vi.waitUntil(async () => (await fetch(`${url}/readyz`)).ok, PATIENTLY);
  });
});

describe.skipIf(!redisAvailable || !swiftAvailable)('the distributed mode on Swift', () => {
  const parts = useDeployment(startSwift);

  itKeepsModels(() => parts.api);
});
