import { S3Store } from '@ritz/storage';
import { trainModel } from '@ritz/training';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { redisAvailable } from './servers/redis.ts';
import { seaweedAvailable, startSeaweed } from './servers/seaweedfs.ts';
import { useDeployment } from './support/deployment.ts';
import { PATIENTLY } from './support/ritz.ts';
import { itKeepsModels, itRunsJobs } from './support/scenarios.ts';
import { celledSprings, contentOf, expectEnclosed } from './support/springs.ts';

describe.skipIf(!redisAvailable || !seaweedAvailable)('the distributed mode', () => {
  const parts = useDeployment(startSeaweed, { watched: true });

  itRunsJobs(() => parts.api);

  it('trains cells as steps of one job, to the model that one call gives', async () => {
    const { api } = parts;
    const problem = celledSprings();
    const job = await api.submit(problem);
    const model = await api.modelOf(job);
    const bytes = await (await api.send('GET', `/v1/models/${model}/file`)).arrayBuffer();
    expect(await contentOf(new Uint8Array(bytes))).toEqual(
      await contentOf(trainModel(problem.source, () => {})),
    );
    const { items } = await api.call('GET', '/v1/jobs');
    expect(items.filter(({ name }) => name === 'celled')).toMatchObject([
      { id: job.id, progress: { cells: { done: 6, of: 6 } } },
    ]);
    for (const k of [0.1, 2000]) {
      const parameters = { k, m: 3 };
      expectEnclosed(await api.solve(model, parameters), problem.outputs(parameters), Infinity);
      const { fields } = await api.call('POST', `/v1/models/${model}/field`, { parameters });
      expect(fields.state.values).toHaveLength(12);
    }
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
});

describe.skipIf(!redisAvailable || !seaweedAvailable)('the models of the distributed mode', () => {
  const parts = useDeployment(startSeaweed);

  itKeepsModels(() => parts.api);
});
