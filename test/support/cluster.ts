import { randomUUID } from 'node:crypto';
import { S3Store } from '@ritz/storage';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { redisAvailable, startRedis } from '../servers/redis.ts';
import { startSwift, swiftAvailable } from '../servers/swift.ts';
import { serve, worker } from './ritz.ts';

export const clusterAvailable = redisAvailable && swiftAvailable;

/**
 * Gives the function with which a test of this block opens a deployment of its own: a Redis, a
 * bucket on the block's Swift, and the means to start processes that end with the test.
 */
export function useClusters() {
  let swift;
  beforeAll(async () => void (swift = await startSwift()));
  afterAll(() => swift?.stop());

  return async () => {
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    const bucket = `ritz-${randomUUID()}`;
    const store = new S3Store({ ...swift, bucket });
    onTestFinished(() => store.close());
    const servers = { ...swift.env, S3_BUCKET: bucket, REDIS_URL: redis.url };
    const ending = (service) => {
      onTestFinished(() => service.stop('SIGKILL'));
      return service;
    };
    return {
      redis,
      swift,
      store,
      keys: async (prefix) => (await store.list(prefix)).keys,
      api: async (env?) => ending(await serve([], { env: { ...servers, ...env } })),
      worker: async (env?) => ending(await worker({ env: { ...servers, ...env } })),
    };
  };
}
