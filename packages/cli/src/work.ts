import { InputError } from '@ritz/errors';
import { consumeRedis, RedisQueue } from '@ritz/jobs';
import { S3Store } from '@ritz/storage';
import { serveMetrics, startWorker } from '@ritz/worker';
import { installation } from './installation.ts';
import { runUntilSignal } from './lifetime.ts';
import { readSettings } from './settings.ts';

export interface WorkOptions {
  readonly host: string;
  readonly port?: number;
}

export async function work({ host, port }: WorkOptions): Promise<void> {
  const settings = readSettings(process.env);
  const { servers } = settings;
  if (!servers) {
    throw new InputError(
      'a worker needs REDIS_URL and S3_BUCKET; without them, `ritz serve` does its own training',
    );
  }
  await runUntilSignal(settings, async (keep, { logger, registry }) => {
    const metrics = port === undefined ? port : keep(await serveMetrics(registry, { host, port }));
    const worker = startWorker({
      ...installation,
      store: keep(new S3Store(servers.s3)),
      queue: keep(new RedisQueue(servers.redisUrl)),
      consume: (processor, options) => consumeRedis(servers.redisUrl, processor, options),
      policy: settings.jobs,
      logger,
      registry,
    });
    keep(worker);
    console.log(`Ritz is waiting for jobs${metrics ? `, with metrics on ${metrics.url}` : ''}`);
  });
}
