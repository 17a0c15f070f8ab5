import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { RitzClient } from '@ritz/client';
import { redisAvailable, startRedis } from '../test/servers/redis.ts';
import { seaweedAvailable, startSeaweed } from '../test/servers/seaweedfs.ts';
import { RITZ } from './built.ts';
import { printTable } from './figures.ts';

const TITLE = 'A job of many cells on two workers of one thread (needed: 1.7 times faster)';
const JOB = { example: 'graetz', training: { maxSize: 15, maxCells: 32 } };

interface Service {
  readonly url: string;
  stop(): Promise<unknown>;
}

async function start(command: string, env: object): Promise<Service> {
  const child = spawn(process.execPath, [RITZ, command, '--port', '0'], {
    env: { PATH: process.env.PATH, AWS_EC2_METADATA_DISABLED: 'true', ...env },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close');
  let text = '';
  for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
    const url = /http:\/\/127\.0\.0\.1:\d+(?=\n)/.exec((text += String(chunk)))?.[0];
    if (url) return { url, stop: async () => child.kill() && child.stdout.resume() && ended };
  }
  throw new Error(`ritz ${command} did not start`);
}

/** Prints what a second worker gains for one job, from its submission to its published model. */
export async function benchmarkWorkers(): Promise<void> {
  if (!redisAvailable || !seaweedAvailable)
    return console.log(`\n${TITLE}\n\nRedis or S3 is absent`);
  const [redis, s3] = await Promise.all([startRedis(), startSeaweed()]);
  const env = { ...s3.env, REDIS_URL: redis.url, RITZ_JOB_THREADS: '1' };
  const services: Service[] = [];
  try {
    services.push(await start('serve', env), await start('worker', env));
    const client = new RitzClient({ url: services[0].url });
    let cells = 0;
    const train = async (): Promise<number> => {
      const { model, createdAt, finishedAt } = await client.waitForJob(await client.submitJob(JOB));
      ({ cells } = await client.getModel(model!));
      return (Date.parse(finishedAt!) - Date.parse(createdAt)) / 1000;
    };
    const one = await train();
    services.push(await start('worker', env));
    const two = await train();
    printTable(TITLE, [
      { Cells: cells, 'One worker, s': one, 'Two workers, s': two, 'Times faster': one / two },
    ]);
  } finally {
    await Promise.all(services.map((service) => service.stop()));
    await Promise.all([redis.stop(), s3.stop()]);
  }
}
