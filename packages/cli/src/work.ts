import { InputError } from '@ritz/input';
import { consumeRedis, RedisQueue } from '@ritz/jobs';
import { S3Store } from '@ritz/storage';
import { startWorker } from '@ritz/worker';
import { installation } from './installation.ts';
import { runUntilSignal } from './lifetime.ts';
import { readSettings } from './settings.ts';

export async function work(): Promise<void> {
  const { logLevel, servers } = readSettings(process.env);
  if (!servers) {
    throw new InputError(
      'a worker needs REDIS_URL and S3_BUCKET; without them, `ritz serve` does its own training',
    );
  }
  await runUntilSignal(logLevel, async (keep, logger) => {
    const worker = startWorker({
      ...installation,
      store: keep(new S3Store(servers.s3)),
      queue: keep(new RedisQueue(servers.redisUrl)),
      consume: (processor, options) => consumeRedis(servers.redisUrl, processor, options),
      logger,
    });
    keep(worker);
    console.log('Ritz is waiting for jobs');
  });
}
