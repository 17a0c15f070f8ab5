import { execFile } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from './servers/folder.ts';
import { useEmbedded } from './support/deployment.ts';
import { ritz, serve } from './support/ritz.ts';
import { itRunsJobs } from './support/scenarios.ts';
import { endlessSprings } from './support/springs.ts';

describe('the embedded mode', () => {
  const parts = useEmbedded();

  itRunsJobs(() => parts.api);

  it('says so if its port is taken', async () => {
    const { port } = new URL(parts.api.url);
    const second = await ritz(['serve', '--port', port, '--data', await temporaryFolder()]);
    expect(second.code).toBe(1);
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

it.each([
  [['serve'], { RITZ_API_KEYS: 'admin:secret' }, /RITZ_API_KEYS: entry 1/],
  [['serve', '--host', '0.0.0.0'], {}, /set RITZ_API_KEYS, or pass --allow-anonymous/],
  [['serve'], { S3_BUCKET: 'models' }, /S3_BUCKET is set but REDIS_URL is not/],
  [['worker'], {}, /needs REDIS_URL and S3_BUCKET/],
])('refuses to start %s with %j', async (args, env, cause) => {
  const cwd = await temporaryFolder();
  const { code, stderr } = await ritz(args, { env, cwd });
  expect(code).toBe(1);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toContain('secret');
  expect(await readdir(cwd)).toEqual([]);
});
