import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  BadCursorError,
  consumeRedis,
  LocalQueue,
  PermanentJobError,
  QueueFullError,
  RedisQueue,
  Split,
  StepDone,
} from '@ritz/jobs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { redisAvailable, startRedis } from '../../../test/servers/redis.ts';
import { echo, endless, eventually, reaches } from './processors.ts';

describe('a queue in a folder', () => {
  behavesAsQueue(async () => {
    const queue = await LocalQueue.open(await temporaryFolder());
    return { queue, consume: (processor, options) => queue.consume(processor, options) };
  });
});

describe.skipIf(!redisAvailable)('a queue in Redis', () => {
  behavesAsQueue(async () => {
    const { url, stop } = await startRedis();
    const consume = (processor, options) => consumeRedis(url, processor, options);
    return { queue: new RedisQueue(url), consume, stop };
  });
});

function behavesAsQueue(open) {
  let place, queue, consumers;
  beforeEach(async () => {
    place = await open();
    [queue, consumers] = [place.queue, []];
  });
  afterEach(async () => {
    await Promise.all([...consumers, queue].map((each) => each.close()));
    await place.stop?.();
  });
  const consume = (processor, options = {}) => {
    consumers.push(place.consume(processor, { retryMs: 1, ...options }));
    return consumers.at(-1);
  };
  const submit = async (task = 'task') => (await queue.submit(randomUUID(), task)).id;

  it('keeps to its limit when many submit at once, and still gives a known job', async () => {
    const tries = Array.from({ length: 20 }, () => queue.submit(randomUUID(), 'task', 2));
    const ends = await Promise.allSettled(tries);
    const taken = ends.flatMap(({ value }) => value ?? []);
    expect(taken).toHaveLength(2);
    expect(ends.filter(({ reason }) => reason instanceof QueueFullError)).toHaveLength(18);
    expect(await queue.submit(taken[0].id, 'task', 2)).toMatchObject({ state: 'queued' });
    await queue.cancel(taken[0].id);
    expect(await queue.submit(randomUUID(), 'task', 2)).toMatchObject({ state: 'queued' });
  });

  describe('a job of steps', () => {
    const sum = (results) => Object.values(results).reduce((a, b) => a + b, 0);
    /** Adds up its own step, then a and b, then c. */
    const inSteps = (doStep) => async (job, report, signal) => {
      const { step, results } = job;
      if (step) return new StepDone(await doStep(step, signal), sum);
      if (!results.own) return new Split(['a', 'b'], { own: 1000 });
      return results.c ? sum(results) : new Split(['a', 'b', 'c']);
    };
    const VALUES = { a: 1, b: 10, c: 100 };

    it('is one running job with one progress, and repeats only a step that fails', async () => {
      const id = await submit();
      const seen = [];
      const doStep = async (step) => {
        const { items } = await queue.list({ limit: 9 });
        seen.push({ step, items, counts: await queue.counts() });
        if (step === 'b' && seen.length < 4) throw new Error('twice');
        return VALUES[step];
      };
      consume(inSteps(doStep));
      const { startedAt } = await reaches(queue, id, { state: 'succeeded', result: 1111 });
      expect(seen.map(({ step }) => step).join('')).toBe('abbbc');
      expect(seen.map(({ items }) => items[0].progress).slice(1)).toEqual([1001, 1001, 1001, 1011]);
      for (const { items, counts } of seen) {
        expect(items).toMatchObject([{ id, state: 'running', startedAt }]);
        expect(counts).toEqual({ queued: 0, running: 1 });
      }
    });

    it.each([
      [new PermanentJobError('bad'), 1],
      [new Error('bad'), 5],
    ])('fails with a step that throws %o', async (error, runs) => {
      const id = await submit();
      const doStep = vi.fn(async (step) => (step === 'a' ? Promise.reject(error) : 1));
      consume(inSteps(doStep));
      await reaches(queue, id, { state: 'failed', error: { message: 'bad' } });
      expect(doStep.mock.calls.filter(([step]) => step === 'a')).toHaveLength(runs);
    });

    it('is cancelled with the step that runs and those that wait', async () => {
      const id = await submit();
      const doStep = vi.fn((_, signal) =>
        once(signal, 'abort').then(() => signal.throwIfAborted()),
      );
      consume((job, ...rest) => (job.id === id ? inSteps(doStep)(job, ...rest) : job.task));
      await eventually(() => expect(doStep).toHaveBeenCalled());
      await queue.cancel(id);
      await reaches(queue, await submit(), { state: 'succeeded' });
      expect(doStep).toHaveBeenCalledOnce();
      await eventually(async () => {
        await queue.expire(new Date(Date.now() + 1000));
        expect(await queue.get(id)).toBeUndefined();
      });
    });

    it('keeps its finished steps when its consumer closes', async () => {
      const id = await submit();
      const stuck = vi.fn(async (step, signal) => {
        if (step === 'b') await once(signal, 'abort').then(() => signal.throwIfAborted());
        return VALUES[step];
      });
      const first = consume(inSteps(stuck));
      await eventually(() => expect(stuck).toHaveBeenCalledTimes(2));
      await first.close();
      const doStep = vi.fn(async (step) => VALUES[step]);
      consume(inSteps(doStep));
      await reaches(queue, id, { state: 'succeeded', result: 1111 });
      expect(doStep.mock.calls.map(([step]) => step)).toEqual(['b', 'c']);
    });
  });

  it('hands what a run committed to the next, and takes no cancel after that', async () => {
    const id = await submit();
    consume(async ({ committed, commit }) => {
      if (committed) return committed;
      await commit('first');
      await queue.cancel(id);
      throw new Error('a crash');
    });
    await reaches(queue, id, { state: 'succeeded', result: 'first' });
  });

  it('owes a notice from the end of a job, through its retries, until that is settled', async () => {
    const { id } = await queue.submit(randomUUID(), 'task', 10, true);
    await submit();
    expect(await queue.dueNotices(10)).toEqual([]);
    let runs = 0;
    consume(async () => (runs++ === 0 ? Promise.reject(new Error('once')) : 'done'));
    await reaches(queue, id, { state: 'succeeded' });
    expect(await queue.dueNotices(10)).toEqual([id]);
    await queue.updateNotice(id, (notice) => ({ ...notice, due: Date.now() + 60_000 }));
    expect(await queue.dueNotices(10)).toEqual([]);
    await queue.updateNotice(id, (notice) => ({ ...notice, due: 0, state: 'delivered' }));
    expect(await queue.dueNotices(10)).toEqual([]);
  });

  it('changes its revision with each announcement', async () => {
    const before = await queue.revision();
    expect(await queue.revision()).toBe(before);
    await queue.announce();
    expect(await queue.revision()).not.toBe(before);
  });
  const submitAll = async (tasks) => {
    const ids = [];
    for (const task of tasks) ids.push(await submit(task));
    return ids;
  };

  it('takes a job at once, and gives it back unchanged', async () => {
    const [id, task] = [randomUUID(), { list: [], none: null, x: 0.1 + 0.2, text: 'μ/"\n' }];
    const job = await queue.submit(id, task);
    expect(job).toEqual({ id, task, state: 'queued', createdAt: expect.stringMatching(/^20.*Z$/) });
    expect(await queue.get(id)).toEqual(job);
    expect(await queue.counts()).toEqual({ queued: 1, running: 0 });
  });

  it.each([randomUUID(), '../x', 'meta'])('knows no job that was not submitted', async (id) => {
    expect(await queue.get(id)).toBeUndefined();
    expect(await queue.cancel(id)).toBeUndefined();
  });

  it('takes only UUIDs', async () => {
    await expect(queue.submit('../x', 'task')).rejects.toThrow(/UUID/);
  });

  it('runs jobs one at a time in order, and keeps their last progress and result', async () => {
    const ids = await submitAll([1, 2, 3]);
    const events = [];
    consume(async ({ task }, report) => {
      events.push(task);
      await sleep(5);
      report(task * 10);
      events.push(-task);
      return [task];
    });
    const last = await reaches(queue, ids[2], { state: 'succeeded' });
    expect(last).toMatchObject({ progress: 30, result: [3] });
    expect(last.createdAt <= last.startedAt && last.startedAt <= last.finishedAt).toBe(true);
    expect(events).toEqual([1, -1, 2, -2, 3, -3]);
    expect(await queue.counts()).toEqual({ queued: 0, running: 0 });
    expect(await queue.cancel(ids[2])).toEqual(last);
  });

  it('runs a job once however often it is submitted', async () => {
    const [id, processor] = [randomUUID(), echo()];
    await Promise.all([queue.submit(id, 'first'), queue.submit(id, 'first')]);
    consume(processor);
    const done = await reaches(queue, id, { state: 'succeeded' });
    expect(await queue.submit(id, 'second')).toEqual(done);
    await reaches(queue, await submit(), { state: 'succeeded' });
    expect(processor).toHaveBeenCalledTimes(2);
    expect((await queue.list({ limit: 9 })).items).toHaveLength(2);
  });

  it.each([
    [new PermanentJobError('bad input'), 1],
    [new Error('bad luck'), 5],
  ])('fails a job that throws %s after %i runs', async (error, runs) => {
    const processor = vi.fn().mockRejectedValue(error);
    consume(processor);
    await reaches(queue, await submit(), { state: 'failed', error: { message: error.message } });
    expect(processor).toHaveBeenCalledTimes(runs);
  });

  it('tries again after a passing fault, and reports the fault', async () => {
    const onError = vi.fn();
    consume(echo().mockRejectedValueOnce(new Error('bad luck')), { onError });
    const job = await reaches(queue, await submit(), { state: 'succeeded' });
    expect(job.error).toBeUndefined();
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([`job ${job.id}: bad luck`]);
  });

  it('never runs a job cancelled while queued, and still lists it', async () => {
    const [unwanted, wanted] = await submitAll(['unwanted', 'wanted']);
    const cancelled = await queue.cancel(unwanted);
    expect(cancelled).toMatchObject({ state: 'cancelled', finishedAt: expect.any(String) });
    expect(await queue.counts()).toEqual({ queued: 1, running: 0 });
    const processor = echo();
    consume(processor);
    const done = await reaches(queue, wanted, { state: 'succeeded' });
    expect(processor).toHaveBeenCalledOnce();
    expect((await queue.list({ limit: 2 })).items).toEqual([done, cancelled]);
  });

  it.each([
    ['throws', endless()],
    ['succeeds', (...args) => endless()(...args).catch(() => 'too late')],
  ])('aborts a cancelled job, which stays cancelled if it then %s', async (_, busy) => {
    const [id, following] = await submitAll([1, 2]);
    consume(echo().mockImplementationOnce(busy));
    await reaches(queue, id, { state: 'running', progress: 'busy' });
    expect(await queue.counts()).toEqual({ queued: 1, running: 1 });
    const cancelled = await queue.cancel(id);
    expect(cancelled.state).toBe('cancelled');
    await reaches(queue, following, { state: 'succeeded' });
    expect(await queue.get(id)).toEqual(cancelled);
  });

  it('has one winner when a cancel races a success', async () => {
    const cancels = [];
    consume(async ({ id, task }) => {
      cancels.push(sleep(task % 3).then(() => queue.cancel(id)));
      if (task % 2) await sleep(1);
      return task;
    });
    const ids = await submitAll([...Array(40).keys()]);
    await eventually(() => expect(cancels).toHaveLength(ids.length));
    const answers = await Promise.all(cancels);
    await consumers[0].close();
    expect(await Promise.all(ids.map((id) => queue.get(id)))).toEqual(answers);
    for (const { state, result, task } of answers) {
      expect([state, result]).toEqual(
        state === 'cancelled' ? [state, undefined] : ['succeeded', task],
      );
    }
  });

  it('hands a job back on closing, first in line, however often', async () => {
    const [id, later] = await submitAll([1, 2]);
    for (let round = 0; round < 6; round++) {
      const consumer = consume(endless());
      await reaches(queue, id, { state: 'running' });
      await consumer.close();
      expect(await queue.counts()).toEqual({ queued: 2, running: 0 });
    }
    const processor = echo();
    consume(processor);
    await reaches(queue, later, { state: 'succeeded' });
    expect(processor.mock.calls.map(([job]) => job.task)).toEqual([1, 2]);
  });

  it('keeps a result that arrives while closing', async () => {
    const id = await submit();
    const consumer = consume(async (_, report, signal) => {
      report('busy');
      return once(signal, 'abort').then(() => 'done');
    });
    await reaches(queue, id, { progress: 'busy' });
    await consumer.close();
    expect(await queue.get(id)).toMatchObject({ state: 'succeeded', result: 'done' });
  });

  it('shares jobs among consumers, each job to one', async () => {
    const processor = echo();
    consume(processor);
    consume(processor);
    const ids = await submitAll([...Array(20).keys()]);
    for (const id of ids) await reaches(queue, id, { state: 'succeeded' });
    expect(processor).toHaveBeenCalledTimes(20);
  });

  it('lists newest first, in pages that later changes do not shift', async () => {
    expect(await queue.list({ limit: 2 })).toEqual({ items: [] });
    const ids = await submitAll([1, 2, 3, 4]);
    const first = await queue.list({ limit: 2 });
    await submit(5);
    await queue.cancel(ids[0]);
    const second = await queue.list({ limit: 2, cursor: first.next });
    expect([...first.items, ...second.items].map((job) => job.task)).toEqual([4, 3, 2, 1]);
    expect(second.next).toBeUndefined();
  });

  it('expires only jobs that finished before the time, and for good', async () => {
    const [waiting, dropped, late] = await submitAll(['waiting', 'dropped', 'late']);
    const { finishedAt } = await queue.cancel(dropped);
    const time = new Date(Date.parse(finishedAt) + 1);
    await eventually(() => expect(Date.now()).toBeGreaterThan(time.getTime()));
    await queue.cancel(late);
    expect(await queue.expire(time)).toBe(1);
    const processor = echo();
    consume(processor);
    const last = await submit('last');
    await reaches(queue, last, { state: 'succeeded' });
    expect(processor.mock.calls.map(([job]) => job.task)).toEqual(['waiting', 'last']);
    const { items } = await queue.list({ limit: 9 });
    expect(items.map(({ id }) => id)).toEqual([last, late, waiting]);
  });

  it('refuses a cursor that is none', async () => {
    for (const cursor of ['', 'x', '-1', '1.5', '+inf']) {
      await expect(queue.list({ limit: 1, cursor })).rejects.toThrow(BadCursorError);
    }
  });
}
