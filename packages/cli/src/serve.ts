import { join, resolve } from 'node:path';
import { startServer, type Server } from '@ritz/api';
import type { Task, TaskQueue, TaskResult } from '@ritz/catalog';
import { InputError } from '@ritz/input';
import { LocalQueue, RedisQueue } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import { FolderStore, S3Store, type Store } from '@ritz/storage';
import { installation } from './installation.ts';
import { runUntilSignal } from './lifetime.ts';
import { readSettings } from './settings.ts';
import { showExample } from './show-example.ts';

export interface ServeOptions {
  readonly host: string;
  readonly port: number;
  readonly data?: string;
  readonly example?: string;
}

export async function serve({ host, port, data, example }: ServeOptions): Promise<void> {
  const { logLevel, servers } = readSettings(process.env);
  if (process.env.RITZ_API_KEYS) {
    throw new InputError(
      'RITZ_API_KEYS is set, but this release checks no keys and would serve everyone; ' +
        'unset it, and restrict access with a proxy in front',
    );
  }
  if (servers && data !== undefined) {
    throw new InputError('--data is for the embedded mode; drop it, or unset REDIS_URL and S3_*');
  }

  await runUntilSignal(logLevel, async (keep, logger) => {
    const listen = async (store: Store, queue: TaskQueue): Promise<Server> =>
      keep(await startServer({ ...installation, store, queue, logger }, { host, port }));

    let server: Server;
    if (servers) {
      server = await listen(keep(new S3Store(servers.s3)), keep(new RedisQueue(servers.redisUrl)));
      logger.info({ bucket: servers.s3.bucket }, 'distributed mode');
    } else {
      const { startWorker } = await import('@ritz/worker');
      const folder = resolve(data ?? 'ritz-data');
      const queue = keep(await LocalQueue.open<Task, Progress, TaskResult>(join(folder, 'jobs')));
      const store = keep(new FolderStore(join(folder, 'store')));
      server = await listen(store, queue);
      const consume = queue.consume.bind(queue);
      keep(startWorker({ ...installation, store, queue, consume, logger }));
      logger.info({ folder }, 'embedded mode');
    }
    console.log(`Ritz is listening on ${server.url}`);

    if (example !== undefined) {
      showExample(server.url, example).catch((error: Error) => {
        logger.error(`--example: ${error.message}`);
      });
    }
  });
}
