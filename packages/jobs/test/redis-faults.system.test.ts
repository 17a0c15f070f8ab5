import { randomUUID } from 'node:crypto';
import { consumeRedis, QueueUnavailableError, RedisQueue, Split, StepDone } from '@ritz/jobs';
import { Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, it, vi } from 'vitest';
import { redisAvailable, startRedis } from '../../../test/servers/redis.ts';
import { startRelay } from '../../../test/servers/relay.ts';
import { startChild } from './child.ts';
import { echo, endless, eventually, reaches } from './processors.ts';

/** A Redis of the test's own, with clients that are closed after it. */
async function setUp({ onTestFinished }) {
  const server = await startRedis();
  const relay = await startRelay(server.url);
  const clients = [];
  const keep = (client) => clients.push(client) && client;
  onTestFinished(async () => {
    await Promise.all(clients.map((client) => client.close()));
    await Promise.all([relay.stop(), server.stop()]);
  });
  return {
    server,
    relay,
    id: randomUUID(),
    queue: keep(new RedisQueue(server.url)),
    relayed: keep(new RedisQueue(relay.url)),
    consume: (processor, options = {}, url = server.url) =>
      keep(consumeRedis(url, processor, { lockMs: 600, retryMs: 1, ...options })),
    async command(name, ...args) {
      const redis = new Redis(server.url);
      return redis.call(name, ...args).finally(() => redis.disconnect());
    },
  };
}

describe.skipIf(!redisAvailable).concurrent('a queue in Redis', () => {
  it('refuses jobs while Redis is down from the start, and then works', async (context) => {
    const { server, queue, consume, id } = await setUp(context);
    await server.kill();
    const onError = vi.fn();
    consume(echo(), { onError });
    await expect(queue.submit(randomUUID(), 'refused')).rejects.toThrow(QueueUnavailableError);
    await expect(queue.counts()).rejects.toThrow(/ECONNREFUSED/);
    await eventually(() => expect(onError).toHaveBeenCalled());
    await server.restart();
    await eventually(() => queue.submit(id, 'accepted'));
    const job = await reaches(queue, id, { state: 'succeeded' });
    expect(await queue.list({ limit: 9 })).toEqual({ items: [job] });
  });

  it('finishes running and queued jobs across a crash of Redis', async (context) => {
    const { server, queue, consume, id } = await setUp(context);
    const waiting = randomUUID();
    await queue.submit(id, 'running');
    await queue.submit(waiting, 'waiting');
    let finish;
    const gate = new Promise((resolve) => (finish = resolve));
    consume(({ task }) => gate.then(() => task));
    await reaches(queue, id, { state: 'running' });
    await server.kill();
    finish();
    await expect(queue.get(id)).rejects.toThrow(QueueUnavailableError);
    await server.restart();
    await reaches(queue, id, { state: 'succeeded', result: 'running' });
    await reaches(queue, waiting, { state: 'succeeded', result: 'waiting' });
  });

  it('fails while the network is silent, and recovers', async (context) => {
    const { relay, relayed, id } = await setUp(context);
    await relayed.submit(id, 'task');
    relay.set('silent');
    await expect(relayed.get(id)).rejects.toThrow(QueueUnavailableError);
    relay.set('passing');
    await reaches(relayed, id, { state: 'queued' });
  });

  it("gives a killed consumer's job to another", async (context) => {
    const { server, queue, consume, id } = await setUp(context);
    await queue.submit(id, 'task');
    await (await startChild('doomed-consumer.ts', server.url)).kill();
    consume(echo());
    await reaches(queue, id, { state: 'succeeded', result: 'task' });
  });

  const inSteps = (doStep) => async (job) =>
    job.step
      ? new StepDone(await doStep(job.step), () => 'busy')
      : job.results.a
        ? Object.keys(job.results).sort().join('')
        : new Split([...'abc']);
  /** Leaves the job's steps in the queue, with no consumer. */
  async function splitOnly({ queue, consume, command, id }) {
    await queue.submit(id, 'task');
    const splitter = consume((job, ...rest) => (job.step ? endless() : inSteps())(job, ...rest));
    await eventually(async () =>
      expect(await command('ZCARD', 'ritz:delivery:waiting-children')).toBe(1),
    );
    await splitter.close();
  }

  it('spreads steps over consumers, in the lists that the workers scale on', async (context) => {
    const { queue, consume, command, id } = await setUp(context);
    await queue.submit(id, 'task');
    let finish;
    const gate = new Promise((resolve) => (finish = resolve));
    for (let k = 0; k < 2; k++)
      consume(
        inSteps(() => gate),
        { lockMs: 60_000 },
      );
    await eventually(async () => {
      expect(await command('LRANGE', 'ritz:delivery:wait', 0, -1)).toEqual([`${id}.c`]);
      expect(await command('LLEN', 'ritz:delivery:active')).toBe(2);
    });
    finish(1);
    await reaches(queue, id, { state: 'succeeded', result: 'abc' });
    await eventually(async () => expect(await command('KEYS', `ritz:delivery:${id}*`)).toEqual([]));
  });

  it("gives a killed consumer's step to another, also across a crash of Redis", async (context) => {
    const place = await setUp(context);
    const { server, queue, consume, id } = place;
    await splitOnly(place);
    await (await startChild('doomed-consumer.ts', server.url)).kill();
    await server.restart();
    consume(inSteps(() => 1));
    await reaches(queue, id, { state: 'succeeded', result: 'abc' });
  });

  it('loses no step to a worker of a release that knows none', async (context) => {
    const place = await setUp(context);
    const { server, queue, consume, id } = place;
    await splitOnly(place);
    const connection = new Redis(server.url, { maxRetriesPerRequest: null });
    // The first thing that 0.1.0 does with a delivery.
    const old = new Worker('delivery', async ({ data: { task } }) => task, {
      connection,
      prefix: 'ritz',
    });
    await new Promise((resolve) => old.once('failed', resolve));
    await old.close().finally(() => connection.disconnect());
    consume(inSteps(() => 1));
    await reaches(queue, id, { state: 'succeeded', result: 'abc' });
  });

  it('aborts, and ignores, a consumer that was cut off and replaced', async (context) => {
    const { relay, queue, consume, id } = await setUp(context);
    await queue.submit(id, 'task');
    const stale = vi.fn((...args) => endless()(...args).catch(() => 'stale'));
    const cutOff = consume(stale, {}, relay.url);
    await reaches(queue, id, { progress: 'busy' });
    relay.set('refusing');
    consume(echo());
    const job = await reaches(queue, id, { state: 'succeeded', result: 'task' });
    relay.set('passing');
    await eventually(() => expect(stale).toHaveLastResolvedWith('stale'));
    await cutOff.close();
    expect(await queue.get(id)).toEqual(job);
  });

  it('aborts a job whose lock is lost, and runs it again', async (context) => {
    const { queue, consume, command, id } = await setUp(context);
    await queue.submit(id, 'task');
    consume(echo().mockImplementationOnce(endless()));
    await reaches(queue, id, { progress: 'busy' });
    expect(await command('DEL', `ritz:delivery:${id}:lock`)).toBe(1);
    await reaches(queue, id, { state: 'succeeded' });
  });

  it('keeps a job that a consumer without the lock claims late, and then drops', async (context) => {
    const { queue, consume, command, id } = await setUp(context);
    await queue.submit(id, 'task');
    consume(echo().mockImplementationOnce(endless()), { lockMs: 60_000 });
    await reaches(queue, id, { progress: 'busy' });
    const status = JSON.parse(await command('HGET', `ritz:job:${id}`, 'status'));
    await command('HSET', `ritz:job:${id}`, 'status', JSON.stringify({ ...status, run: 'late' }));
    await reaches(queue, id, { state: 'succeeded' });
  });

  it('runs and lists a job whose submitter died halfway', async (context) => {
    const { queue, consume, command, id } = await setUp(context);
    await queue.submit(id, 'task');
    expect(await command('DEL', `ritz:job:${id}`, 'ritz:jobs', 'ritz:queued')).toBe(3);
    consume(echo());
    const job = await reaches(queue, id, { state: 'succeeded' });
    expect(await queue.list({ limit: 9 })).toEqual({ items: [job] });
  });

  it('reads format 1, and refuses a newer one by name', async (context) => {
    const { queue, command, id } = await setUp(context);
    const createdAt = '2026-01-01T00:00:00.000Z';
    const status = `{"state":"succeeded","createdAt":"${createdAt}","failures":0,"result":5}`;
    await command('HSET', `ritz:job:${id}`, 'version', 1, 'task', '"old"', 'status', status);
    await command('ZADD', 'ritz:jobs', 1, id);
    const { items } = await queue.list({ limit: 1 });
    expect(items).toEqual([{ id, task: 'old', state: 'succeeded', createdAt, result: 5 }]);
    await command('HSET', `ritz:job:${id}`, 'version', 2);
    await expect(queue.cancel(id)).rejects.toThrow(`job ${id} has format 2`);
  });

  it.for(['up', 'down'])('lets its process exit while Redis is %s', async (state, context) => {
    const { server } = await setUp(context);
    const child = await startChild('closing-consumer.ts', server.url);
    context.onTestFinished(() => child.kill());
    if (state === 'down') await server.kill();
    expect(await child.endInput()).toBe(0);
  });
});
