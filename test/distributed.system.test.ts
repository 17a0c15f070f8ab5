import { S3Store } from '@ritz/storage';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { redisAvailable } from './servers/redis.ts';
import { seaweedAvailable, startSeaweed } from './servers/seaweedfs.ts';
import { useDeployment } from './support/deployment.ts';
import { PATIENTLY } from './support/ritz.ts';
import { itKeepsModels, itRunsJobs } from './support/scenarios.ts';

describe.skipIf(!redisAvailable || !seaweedAvailable)('the distributed mode', () => {
  const parts = useDeployment(startSeaweed, { watched: true });

  itRunsJobs(() => parts.api);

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
});

describe.skipIf(!redisAvailable || !seaweedAvailable)('the models of the distributed mode', () => {
  const parts = useDeployment(startSeaweed);

  itKeepsModels(() => parts.api);
});
