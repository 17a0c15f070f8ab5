// The ways in which a user gets Ritz. They install its dependencies from the registry.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../servers/folder.ts';
import { copyCheckout, INSTALLING, outsideEnv, run } from '../support/checkout.ts';
import { serve, startService } from '../support/ritz.ts';
import { expectEnclosed, springs } from '../support/springs.ts';

let clone;

beforeAll(async () => {
  clone = await mkdtemp(join(tmpdir(), 'ritz-test-'));
  await copyCheckout(clone);
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.org'];
  for (const step of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '--message', 'All']]) {
    await run([...git, ...step], clone);
  }
});
afterAll(() => rm(clone, { recursive: true, force: true }));

/** Uses every part of an installation: the examples, the kernels, both kinds of thread, the docs. */
async function expectWorking(bin) {
  const cwd = await temporaryFolder();
  const trained = await run([bin, 'train', 'thermal-block', '--max-size', '2', '--json'], cwd);
  expect(JSON.parse(trained)).toMatchObject({ size: 2, guarantee: 'rigorous' });

  const api = await serve([], { command: [bin], cwd, env: outsideEnv });
  onTestFinished(() => api.stop('SIGKILL'));
  await api.train(springs());
  const points = Array(1000).fill({ k: 3, m: 4 });
  const { results } = await api.call('POST', '/v1/models/springs/sweep', { points });
  expectEnclosed(results[999], springs().outputs(points[999]));
  expect((await api.send('GET', '/docs')).status).toBe(200);
  expect((await api.stop()).code).toBe(0);
}

/** Every package that the product needs is there in the lockfile's version. */
async function expectLocked(folder) {
  const json = async (path) => JSON.parse(await readFile(path, 'utf8'));
  const { packages } = await json(join(clone, 'package-lock.json'));
  const needed = Object.entries(packages).filter(
    ([, { inBundle, optional }]) => inBundle && !optional,
  );
  expect(needed.length).toBeGreaterThan(50);
  for (const [path, { version }] of needed) {
    expect((await json(join(folder, path, 'package.json'))).version, path).toBe(version);
  }
}

it('`npm start` in a fresh clone prints a request that works', INSTALLING, async () => {
  const options = { command: ['npm', 'start', '--'], cwd: clone, env: outsideEnv, ...INSTALLING };
  const server = await startService([], options);
  // npm's shell does not pass a signal on.
  onTestFinished(async () => {
    process.kill(server.logs()[0].pid);
    await server.ended;
  });
  const answer = JSON.parse(await run(['sh', '-c', await server.printed(/^curl .*\n/m)], clone));
  expect(answer.guarantee).toBe('rigorous');
  expect(answer.outputs.t_root.bound).toBeLessThan(1e-4 * answer.outputs.t_root.value);
  expect(await run(['git', 'status', '--porcelain'], clone)).toBe('');
});

it('installs from `npm pack`, then trains and serves', INSTALLING, async () => {
  const prefix = await temporaryFolder();
  await run(['node', 'scripts/install.js'], clone);
  const packed = await run(['npm', 'pack', '--silent', '--pack-destination', prefix], clone);
  const tarball = packed.trim().split('\n').at(-1);
  await run(
    ['npm', 'install', '--global', '--engine-strict', '--prefix', prefix, `./${tarball}`],
    prefix,
  );
  await expectLocked(join(prefix, 'lib/node_modules/ritz'));
  await expectWorking(join(prefix, 'bin/ritz'));
});

it('installs from a git URL, then trains and serves', INSTALLING, async () => {
  const project = await temporaryFolder();
  await writeFile(join(project, 'package.json'), '{}');
  await run(['npm', 'install', '--engine-strict', `git+file://${clone}`], project);
  await expectLocked(join(project, 'node_modules/ritz'));
  await expectWorking(join(project, 'node_modules/.bin/ritz'));
});

it('builds from a checkout with CRLF line ends', INSTALLING, async () => {
  const folder = await temporaryFolder();
  await copyCheckout(folder);
  for (const path of (await run(['git', 'grep', '-Il', ''], clone)).trim().split('\n')) {
    const text = await readFile(join(folder, path), 'utf8');
    await writeFile(join(folder, path), text.replace(/\r?\n/g, '\r\n'));
  }
  await run(['npm', 'run', 'setup'], folder);
  await expectWorking(join(folder, 'dist/lib/ritz.js'));
});
