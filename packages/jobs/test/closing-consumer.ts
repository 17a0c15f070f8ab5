// Closes a queue and a busy consumer when its input ends, and must then exit by itself.
import { once } from 'node:events';
import { consumeRedis, RedisQueue } from '@ritz/jobs';

const url = process.argv[2];
const queue = new RedisQueue(url);
await queue.submit(crypto.randomUUID(), 'task');
const consumer = consumeRedis(url, async (_job, _report, signal) => {
  console.log('running');
  await once(signal, 'abort');
  throw signal.reason;
});
await once(process.stdin.resume(), 'end');
await Promise.all([queue.close(), consumer.close()]);
