import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startRelay } from '../servers/relay.ts';
import { clusterAvailable, useClusters } from '../support/cluster.ts';
import {
  celledSprings,
  endlessSprings,
  expectEnclosed,
  plate,
  springs,
} from '../support/springs.ts';
import { until } from '../support/until.ts';

const point = { k: 0.7, m: 31 };
const SAVED = 'ritz_checkpoints_total{action="saved"}';
const LOADED = 'ritz_checkpoints_total{action="loaded"}';
const ALWAYS_SAVING = { RITZ_CHECKPOINT_SECONDS: '0' };

function childrenOf(pid) {
  return readdirSync('/proc').filter((entry) => {
    try {
      return readFileSync(`/proc/${entry}/status`, 'utf8').includes(`\nPPid:\t${pid}\n`);
    } catch {
      return false;
    }
  });
}

describe.skipIf(!clusterAvailable)('a worker', { timeout: 400_000 }, () => {
  const open = useClusters();

  it('killed in mid-upload shows no partial model, and another finishes the job', async () => {
    const cluster = await open();
    const api = await cluster.api();
    const problem = springs();
    const job = await api.submit(problem);
    // The first write of a model, and the last.
    for (const request of [/^RITZMODL|\r\n\r\nRITZMODL/, /\{"version":1,"entry"/]) {
      const relay = await startRelay(cluster.s3.endpoint);
      onTestFinished(() => relay.stop());
      const cut = relay.cutShort(request);
      const doomed = await cluster.worker({ ...ALWAYS_SAVING, S3_ENDPOINT: relay.url });
      await cut;
      await doomed.stop('SIGKILL');
      expect((await api.call('GET', '/v1/models')).items).toEqual([]);
      await api.call('POST', '/v1/models/springs/solve', { parameters: point }, 404);
      expect((await api.call('GET', `/v1/jobs/${job.id}`)).state).toBe('running');
    }

    const heir = await cluster.worker();
    const model = await api.modelOf(job);
    expect((await api.call('GET', '/v1/models')).items.map(({ id }) => id)).toEqual([model]);
    expectEnclosed(await api.solve('springs', point), problem.outputs(point));
    // The second run had bound the job to its model, so the third only publishes that.
    expect(await heir.metric(LOADED)).toBeFalsy();
    await until(async () => (await cluster.keys('uploads/')).length === 0);
  });

  it('passes a busy job on with its checkpoint, stopped or killed, and any replica cancels it', async () => {
    const cluster = await open();
    const [api, other, first] = await Promise.all([
      cluster.api(),
      cluster.api(),
      cluster.worker(ALWAYS_SAVING),
    ]);
    const job = await api.submit(endlessSprings());
    await api.busy(job);
    await until(() => first.metric(SAVED));
    expect(await api.metric('ritz_jobs{state="running"}')).toBe(1);
    expect((await first.stop('SIGTERM')).code).toBe(0);
    expect((await api.call('GET', `/v1/jobs/${job.id}`)).state).toBe('queued');

    const second = await cluster.worker();
    await api.busy(job);
    expect(await second.metric(LOADED)).toBe(1);
    // So nothing can go on computing without it.
    expect(childrenOf(second.pid)).toEqual([]);
    await second.stop('SIGKILL');

    const third = await cluster.worker({ RITZ_JOB_THREADS: '3' });
    await until(() => third.metric(LOADED));
    // The helpers start with the first product that is large enough to share.
    await until(async () => (await api.call('GET', `/v1/jobs/${job.id}`)).progress.size >= 35);
    const threads = () => readdirSync(`/proc/${third.pid}/task`).length;
    const whileBusy = threads();
    expect((await other.call('DELETE', `/v1/jobs/${job.id}`)).state).toBe('cancelled');
    // The run ends only when its thread has.
    await until(() =>
      third.logs().some((line) => line.job === job.id && line.outcome === 'stopped'),
    );
    expect(await third.metric('ritz_worker_busy')).toBe(0);
    await until(() => threads() <= whileBusy - 3);
  });

  it('shares the cells of a job with another, and killed costs at most one of them', async () => {
    const cluster = await open();
    const [api, doomed, heir] = await Promise.all([
      cluster.api(),
      cluster.worker(),
      cluster.worker(),
    ]);
    const job = await api.submit(
      celledSprings({ maxCells: 16, unknowns: 500, samples: 5000, maxSize: 9 }),
    );
    const steps = (worker) =>
      worker.logs().filter(({ step, msg }) => step && msg === 'job run started');
    await until(() => steps(doomed).length >= 3);
    await doomed.stop('SIGKILL');
    expect((await api.call('GET', '/v1/models')).items).toEqual([]);
    const model = await api.modelOf(job);
    expect(await api.call('GET', '/v1/models')).toMatchObject({
      items: [{ id: model, cells: 16 }],
    });
    const keys = [doomed, heir].flatMap(steps).map(({ step }) => step);
    expect(new Set(keys).size).toBe(30);
    expect(keys.length).toBeLessThanOrEqual(31);
    await until(async () => (await cluster.keys('uploads/')).length === 0);
  });

  it.each([
    ['memory', { RITZ_JOB_MIB: '200' }, () => plate(0.003)],
    ['time', { RITZ_JOB_SECONDS: '20' }, endlessSprings],
  ])('fails a job that runs out of %s, and does the next', async (what, settings, greedy) => {
    const cluster = await open();
    const [api, worker] = await Promise.all([cluster.api(), cluster.worker(settings)]);
    const [job, next] = [await api.submit(greedy()), await api.submit(springs())];
    expect((await api.follow(job)).at(-1)).toMatchObject({
      state: 'failed',
      error: { message: expect.stringContaining(`ran out of ${what}`) },
    });
    await api.modelOf(next);
    const runs = (outcome) =>
      worker.metric(`ritz_job_run_duration_seconds_count{kind="train",outcome="${outcome}"}`);
    expect([await runs('failed'), await runs('succeeded')]).toEqual([1, 1]);
  });
});
