import { execFile } from 'node:child_process';
import { readdir, rename, writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from './servers/folder.ts';
import { useEmbedded } from './support/deployment.ts';
import { ritz, serve } from './support/ritz.ts';
import { itRunsJobs } from './support/scenarios.ts';
import { endlessSprings, expectEnclosed, springs } from './support/springs.ts';

describe('the embedded mode', () => {
  const parts = useEmbedded();

  itRunsJobs(() => parts.api);

  it('says so if its port is taken', async () => {
    const { port } = new URL(parts.api.url);
    const second = await ritz(['serve', '--port', port, '--data', await temporaryFolder()]);
    expect(second.code).toBe(2);
    expect(second.stderr).toMatch(/^ritz: cannot listen on .* in use.*\n$/);
  });
});

it('trains an example once, prints a request that works, and keeps its jobs over a restart', async () => {
  const cwd = await temporaryFolder();
  const start = async () => {
    const server = await serve(['--example', 'thermal-block'], { cwd });
    onTestFinished(() => server.stop('SIGKILL'));
    const { stdout } = await promisify(execFile)('sh', ['-c', await server.printed(/^curl .*\n/m)]);
    return { ...server, answer: JSON.parse(stdout) };
  };

  const first = await start();
  // With equal conductivities, the mean is that of the unit problem divided by them.
  const [, conductivity] = /"k1":([\d.]+)/.exec(first.output.stdout);
  expect((first.answer.outputs.mean.value * conductivity) / 0.0351443).toBeCloseTo(1, 2);
  const job = await first.submit(endlessSprings());
  const following = first.follow(job);
  await first.busy(job);
  expect((await first.stop('SIGINT')).code).toBe(0);
  expect((await following).at(-1).state).toMatch(/queued|running/);
  expect(await readdir(cwd)).toEqual(['ritz-data']);

  const second = await start();
  expect(second.output.stdout).not.toContain('Training');
  expect(second.answer).toEqual(first.answer);
  await second.busy(job);
  expect((await second.stop('SIGTERM')).code).toBe(0);
});

it('finishes the running and the queued jobs of a process that was killed', async () => {
  const args = ['--data', await temporaryFolder()];
  const first = await serve(args);
  const [running, queued] = [await first.submit(endlessSprings()), await first.submit(springs())];
  await first.busy(running).finally(() => first.stop('SIGKILL'));

  const second = await serve(args);
  onTestFinished(() => second.stop('SIGKILL'));
  await second.busy(running);
  await second.call('DELETE', `/v1/jobs/${running.id}`);
  const point = { k: 1, m: 2 };
  expectEnclosed(await second.solve(await second.modelOf(queued), point), springs().outputs(point));
});

it('takes its keys from the environment, logs JSON with ids, and shows no key', async () => {
  const env = { RITZ_API_KEYS: 'train:first-secret,query:second-secret', RITZ_LOG_LEVEL: 'trace' };
  const api = await serve(['--data', await temporaryFolder()], { env, key: 'first-secret' });
  onTestFinished(() => api.stop('SIGKILL'));
  const job = await api.submit(springs(), { 'x-request-id': 'order-7' });
  const model = await api.modelOf(job);
  const as = (key) => ({ authorization: `Bearer ${key}` });
  const query = { parameters: { k: 1, m: 1 } };
  await api.call('POST', '/v1/models/springs/field', query, 200, as('second-secret'));
  await api.call('DELETE', '/v1/models/springs', undefined, 403, as('second-secret'));
  await api.call('GET', '/v1/models', undefined, 401, as('third-secret'));

  const { stdout, stderr } = await api.stop();
  expect(api.logs()).toHaveLength(stderr.trim().split('\n').length);
  expect(api.logs()).toContainEqual(expect.objectContaining({ reqId: 'order-7', job: job.id }));
  expect(api.logs()).toContainEqual(expect.objectContaining({ job: job.id, model }));
  expect(stdout + stderr).not.toContain('-secret');
});

it.each([
  [['serve'], { RITZ_API_KEYS: 'admin:secret' }, /RITZ_API_KEYS: entry 1/],
  [['serve', '--host', '0.0.0.0'], {}, /set RITZ_API_KEYS, or pass --allow-anonymous/],
  [['serve'], { S3_BUCKET: 'models' }, /S3_BUCKET is set but REDIS_URL is not/],
  [['worker'], {}, /needs REDIS_URL and S3_BUCKET/],
])('refuses to start %s with %j', async (args, env, cause) => {
  const cwd = await temporaryFolder();
  const { code, stderr } = await ritz(args, { env, cwd });
  expect(code).toBe(2);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toContain('secret');
  expect(await readdir(cwd)).toEqual([]);
});

it('exits, and says why, if a server elsewhere has taken its folder', async () => {
  const folder = await temporaryFolder();
  const server = await serve(['--data', folder]);
  onTestFinished(() => server.stop('SIGKILL'));
  // In one step, so that the server cannot read the lock half written.
  await writeFile(`${folder}/claim`, '1\nelsewhere\n5');
  await rename(`${folder}/claim`, `${folder}/jobs/.lock`);
  const { code, stderr } = await server.ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining('process 1 has taken over')]);
});
