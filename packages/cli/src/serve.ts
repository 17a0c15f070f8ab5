import { join, resolve } from 'node:path';
import { isLoopback, startServer, type Server } from '@ritz/api';
import type { Task, TaskQueue, TaskResult } from '@ritz/catalog';
import { InputError } from '@ritz/errors';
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
  readonly allowAnonymous?: boolean;
  readonly data?: string;
  readonly example?: string;
}

export async function serve(options: ServeOptions): Promise<void> {
  const { host, port, allowAnonymous, data, example } = options;
  const settings = readSettings(process.env);
  const { servers, api } = settings;
  if (api.keys.length === 0 && !isLoopback(host) && !allowAnonymous) {
    throw new InputError(
      `--host ${host} would let others train, query and delete with no key; ` +
        'set RITZ_API_KEYS, or pass --allow-anonymous if that is meant',
    );
  }
  if (servers && data !== undefined) {
    throw new InputError('--data is for the embedded mode; drop it, or unset REDIS_URL and S3_*');
  }

  await runUntilSignal(settings, async (keep, reporting, fail) => {
    const { logger } = reporting;
    const policy = { ...api, allowedHosts: [host, ...api.allowedHosts] };
    const listen = async (store: Store, queue: TaskQueue): Promise<Server> =>
      keep(
        await startServer({ ...installation, ...reporting, store, queue, policy }, { host, port }),
      );

    let server: Server;
    if (servers) {
      server = await listen(keep(new S3Store(servers.s3)), keep(new RedisQueue(servers.redisUrl)));
      logger.info({ bucket: servers.s3.bucket }, 'distributed mode');
    } else {
      const { startWorker } = await import('@ritz/worker');
      const folder = resolve(data ?? 'ritz-data');
      const queue = keep(
        await LocalQueue.open<Task, Progress, TaskResult>(join(folder, 'jobs'), fail),
      );
      const store = keep(new FolderStore(join(folder, 'store')));
      server = await listen(store, queue);
      const consume = queue.consume.bind(queue);
      keep(
        startWorker({
          ...installation,
          ...reporting,
          store,
          queue,
          consume,
          policy: settings.jobs,
        }),
      );
      logger.info({ folder }, 'embedded mode');
    }
    console.log(`Ritz is listening on ${server.url}`);

    if (example !== undefined) {
      const key = api.keys.find(({ role }) => role === 'train') ?? api.keys.at(0);
      showExample(server.url, example, key?.secret).catch((error: Error) => {
        logger.error(`--example: ${error.message}`);
      });
    }
  });
}
