import { randomUUID } from 'node:crypto';
import { S3Store } from '@ritz/storage';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { redisAvailable, startRedis } from '../servers/redis.ts';
import { seaweedAvailable, startSeaweed } from '../servers/seaweedfs.ts';
import { serve, worker } from './ritz.ts';

export const clusterAvailable = redisAvailable && seaweedAvailable;

/**
 * Gives the function with which a test of this block opens a deployment of its own: a Redis, a
 * bucket on the block's SeaweedFS, and the means to start processes that end with the test.
 */
export function useClusters() {
  let s3;
  beforeAll(async () => void (s3 = await startSeaweed()));
  afterAll(() => s3?.stop());

  return async () => {
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    const bucket = `ritz-${randomUUID()}`;
    const store = new S3Store({ ...s3, bucket });
    onTestFinished(() => store.close());
    const servers = { ...s3.env, S3_BUCKET: bucket, REDIS_URL: redis.url };
    const ending = (service) => {
      onTestFinished(() => service.stop('SIGKILL'));
      return service;
    };
    return {
      redis,
      s3,
      store,
      keys: async (prefix) => (await store.list(prefix)).keys,
      api: async (env?) => ending(await serve([], { env: { ...servers, ...env } })),
      worker: async (env?) => ending(await worker({ env: { ...servers, ...env } })),
    };
  };
}
