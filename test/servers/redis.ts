import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { answers, freePorts, HOST, installed, launch, type ServerProcess } from './process.ts';

export const redisAvailable = installed(['redis-server'], 'redis-server');

export interface RedisServer {
  readonly url: string;
  /** Ends the server as a crash would, and keeps its data. */
  kill(): Promise<void>;
  /** Starts it again, on the same port and data. */
  restart(): Promise<void>;
  stop(): Promise<void>;
}

/** A real Redis, set up as docs/reference/storage.md asks. */
export async function startRedis(): Promise<RedisServer> {
  const dir = await mkdtemp(join(tmpdir(), 'ritz-redis-'));
  const [port] = await freePorts(1);
  const settings = {
    bind: HOST,
    port,
    dir,
    save: '',
    appendonly: 'yes',
    appendfsync: 'always',
    'maxmemory-policy': 'noeviction',
  };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let running: ServerProcess | undefined;
  const kill = async () => running?.kill();
  const restart = async () => {
    await kill();
    running = launch('redis-server', args);
    await running.until(() => answers(port, 'PING\r\n', '+PONG'));
  };
  const stop = async () => {
    await kill();
    await rm(dir, { recursive: true, force: true });
  };
  await restart().catch((error) => stop().then(() => Promise.reject(error)));
  return { url: `redis://${HOST}:${port}`, kill, restart, stop };
}
