import type { Redis, RedisOptions } from 'ioredis';
import type { Status } from '../status.ts';

/** BullMQ keeps its keys under `ritz:delivery:`. */
export const DELIVERY = { prefix: 'ritz', name: 'delivery' } as const;

/**
 * What BullMQ delivers: all that is needed to enter the job in the ledger, in case the submitter
 * died between queueing it and doing so.
 */
export interface QueuedJob<Task, Progress, Result> {
  readonly task: Task;
  readonly status: Status<Progress, Result>;
}

/** The ledger bounds a job's runs. BullMQ must never drop one that the ledger still waits for. */
export const UNLIMITED = 1_000_000;

/** For a job's delivery, and for a step's. */
export const DELIVERY_OPTIONS = {
  attempts: UNLIMITED,
  backoff: { type: 'fixed', delay: 1000 },
  stackTraceLimit: 1,
  removeOnComplete: true,
} as const;

/** Opens a connection that is reopened, at least once a second, for as long as it is down. */
export async function connect(
  url: string,
  options: Pick<
    RedisOptions,
    'enableOfflineQueue' | 'maxRetriesPerRequest' | 'commandTimeout' | 'socketTimeout'
  >,
): Promise<Redis> {
  const { Redis } = await import('ioredis');
  const redis = new Redis(url, {
    connectTimeout: 3000,
    disconnectTimeout: 200,
    keepAlive: 10_000,
    retryStrategy: (tries) => Math.min(100 * tries, 1000),
    // After a failover, the old address may belong to a replica.
    reconnectOnError: (error) => error.message.startsWith('READONLY'),
    ...options,
  });
  // Other faults reach callers through the calls that fail. After this one, ioredis would go on in
  // database 0, among another deployment's jobs.
  return redis.on('error', (error) => isDatabaseRefused(error) && redis.disconnect(true));
}

/** Words a fault of a connection or a command. */
export function describeFault(error: Error): string {
  const { name, code, message } = error as NodeJS.ErrnoException;
  if (isDatabaseRefused(error)) {
    return `Redis refuses the database number in REDIS_URL (${message})`;
  }
  return name === 'AbortError' ? 'no answer' : message || (code ?? name);
}

function isDatabaseRefused(error: Error & { command?: { name: string } }): boolean {
  return error.command?.name === 'select' && !/^(NOAUTH|LOADING)/.test(error.message);
}
