// npm run soak -- [--seconds 300]
// Two replicas and two workers on loopback, under queries and training, while parts are killed.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { printTable } from '../../bench/figures.ts';
import { startRedis } from '../servers/redis.ts';
import { startSeaweed } from '../servers/seaweedfs.ts';
import { serve, worker } from '../support/ritz.ts';
import { endlessSprings } from '../support/springs.ts';
import { until } from '../support/until.ts';
import {
  celledJob,
  CELLS,
  channelJob,
  keepSolving,
  keepSubmitting,
  keepTraining,
  loadedSprings,
  persist,
} from './traffic.ts';

const CONNECTIONS = 64;
const SUBMITTERS = 3;
const MOST_SECONDS = 3600;
const OUTAGE_MILLISECONDS = 5000;
/** Memory is flat if its low mark grows by less from the middle of the run to its last fifth. */
const MOST_GROWTH = 1.15;

const { values } = parseArgs({ options: { seconds: { type: 'string', default: '300' } } });
const seconds = Number(values.seconds);
if (!(seconds >= 30 && seconds <= MOST_SECONDS)) throw new Error('--seconds: from 30 to 3600');

const [redis, s3] = await Promise.all([startRedis(), startSeaweed()]);
// A small cache is soon full, so that its filling is not taken for a leak.
const env = { ...s3.env, REDIS_URL: redis.url, RITZ_CACHE_MIB: '8' };
const [replicas, workers] = [[], []];
const over = new AbortController();
try {
  for (let k = 0; k < 2; k++) {
    replicas.push(await serve([], { env }));
    workers.push(await worker({ env }));
  }
  process.exitCode = (await soak()) ? 0 : 1;
} finally {
  over.abort();
  await Promise.all([...replicas, ...workers].map((service) => service.stop('SIGKILL')));
  await Promise.all([redis.stop(), s3.stop()]);
}

async function soak() {
  const [api] = replicas;
  const refs = ['springs', await api.train(loadedSprings(1)), 'celled', 'channel'];
  for (const job of [celledJob(), channelJob()]) await api.train(job);
  const tally = { right: 0, wrong: [], failed: [] };
  const accepted = [];
  const memory = [];
  let force = 1;
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / (1000 * seconds);
  // Node 20 may collect a timeout's signal that only `AbortSignal.any` refers to.
  setTimeout(() => over.abort(), 1000 * seconds).unref();
  const { signal } = over;
  const watchMemory = async () => {
    for (; !signal.aborted; await sleep(1000)) {
      const read = (service) => service.metric('process_resident_memory_bytes').catch(() => NaN);
      memory.push({ at: elapsed(), api: await read(api), worker: await read(workers[1]) });
    }
  };
  const [stopping, cut, flows] = await Promise.all([
    causeFaults((share) => sleep(Math.max(0, share - elapsed()) * 1000 * seconds)),
    keepSubmitting(replicas, 'cells', (api, key) => api.submit(celledJob(), key), signal),
    keepSubmitting(replicas, 'flow', (api, key) => api.submit(channelJob(), key), signal),
    watchMemory(),
    ...Array.from({ length: CONNECTIONS }, (_, k) => keepSolving(replicas, k, refs, tally, signal)),
    ...Array.from({ length: SUBMITTERS }, () =>
      keepTraining(replicas, () => ++force, accepted, signal),
    ),
  ]);

  const lost = [];
  for (const { id, force } of accepted) {
    const model = await api.modelOf({ id }).catch(() => undefined);
    const answer = model && (await api.solve(model, { k: 1, m: 1 }));
    if (answer?.outputs.force.value !== force) lost.push(`job ${id} has no model of its own`);
  }
  for (const id of cut) {
    const model = await api.modelOf({ id }).catch(() => undefined);
    const summary = model && (await api.call('GET', `/v1/models/${model}`));
    if (summary?.cells !== CELLS) lost.push(`job ${id} has no model of ${CELLS} cells`);
  }
  for (const id of flows)
    await api.modelOf({ id }).catch(() => lost.push(`job ${id} has no model of its flow`));
  // A job's thread adds a fifth while it lives, so a median would jump between two levels.
  const mebibytes = (part, from, to) =>
    Math.min(...memory.filter(({ at }) => at > from && at < to).map((row) => row[part])) / 2 ** 20;
  // V8 shrinks its heap for half a minute, some 100 s after a start. That can lower only one of two
  // windows, and under a steady leak the later of them is the higher.
  const growth = ['api', 'worker'].map((part) => [
    Math.max(mebibytes(part, 0.1, 0.3), mebibytes(part, 0.4, 0.6)),
    mebibytes(part, 0.8, 1),
  ]);
  const [apiMemory, workerMemory] = growth.map((pair) => pair.map(Math.round).join(' to '));
  const figures = {
    'Right answers': tally.right,
    'Wrong answers': tally.wrong.length,
    'Failed requests to a live replica': tally.failed.length,
    'Jobs accepted': accepted.length,
    [`And jobs of ${CELLS} cells`]: cut.length,
    'And of Stokes flow': flows.length,
    'Jobs lost': lost.length,
    'From a cancel to the end of its thread, s': stopping,
    "A replica's memory, from the middle to the end, MiB": apiMemory,
    "A worker's, MiB": workerMemory,
  };
  printTable(
    `Soak of ${seconds} s with ${CONNECTIONS} connections`,
    Object.entries(figures).map(([Figure, Value]) => ({ Figure, Value })),
  );
  const faults = [...tally.wrong, ...tally.failed, ...lost];
  if (!growth.every(([middle, end]) => end < MOST_GROWTH * middle)) faults.push('memory grew');
  for (const fault of [...new Set(faults)].slice(0, 10)) console.log(fault);
  return faults.length === 0;
}

/** `at` waits for a share of the run. Gives the seconds that a busy job took to stop. */
async function causeFaults(at) {
  const killWorker = async (k) => {
    await until(() => workers[k].metric('ritz_worker_busy'), 10_000).catch(() => {});
    await workers[k].stop('SIGKILL');
    workers[k] = await worker({ env });
  };
  await at(0.05).then(() => killWorker(1));
  await at(0.2).then(() => killWorker(0));

  await at(0.3);
  const job = await persist(replicas, (api) => api.submit(endlessSprings()));
  await replicas[0].busy(job);
  const cancelledAt = Date.now();
  await replicas[1].call('DELETE', `/v1/jobs/${job.id}`);
  const isEnd = (line) => line.job === job.id && line.outcome === 'stopped';
  const end = await until(() => workers.flatMap(({ logs }) => logs()).find(isEnd));

  await at(0.45);
  replicas[1].killed = true;
  await replicas[1].stop('SIGKILL');
  replicas[1] = await serve([], { env });

  await at(0.6).then(() => redis.kill());
  await sleep(OUTAGE_MILLISECONDS).then(() => redis.restart());
  await at(0.75).then(() => killWorker(0));
  return (end.time - cancelledAt) / 1000;
}
