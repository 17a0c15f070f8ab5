import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { startRedis } from '../servers/redis.ts';
import { watchLoading } from './loaded-code.ts';
import { serve, worker } from './ritz.ts';

/** An embedded server, for the tests of one block. */
export function useEmbedded({ env = {} } = {}) {
  const parts = {};
  let folder;
  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'ritz-test-'));
    parts.api = await serve(['--data', folder], { env });
  });
  afterAll(async () => {
    await parts.api?.stop();
    await rm(folder, { recursive: true, force: true });
  });
  return parts;
}

/** Redis, S3, an API and a worker, for the tests of one block. */
export function useDeployment(startS3, { watched = false, env = {} } = {}) {
  const parts = {};
  let folder;
  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'ritz-test-'));
    parts.redis = await startRedis();
    parts.s3 = await startS3();
    parts.env = { REDIS_URL: parts.redis.url, ...parts.s3.env };
    parts.loading = watchLoading(folder);
    await Promise.all([
      serve([], { env: { ...parts.env, ...env, ...(watched && parts.loading.env) } }).then(
        (api) => (parts.api = api),
      ),
      worker(parts).then((started) => (parts.worker = started)),
    ]);
  });
  afterAll(async () => {
    const ends = await Promise.all([parts.api?.stop(), parts.worker?.stop()]);
    await Promise.all([parts.redis?.stop(), parts.s3?.stop()]);
    await rm(folder, { recursive: true, force: true });
    expect(ends.map((end) => end?.code)).toEqual([0, 0]);
  });
  return parts;
}
