import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { temporaryFolder } from './servers/folder.ts';
import { freePorts } from './servers/process.ts';
import { watchLoading } from './support/loaded-code.ts';
import { ritz, serve } from './support/ritz.ts';
import { expectEnclosed, springs } from './support/springs.ts';

const problem = springs();
const point = { k: 0.5, m: 20 };
const words = ['k=0.5', 'm=2e1'];
let cwd, server;

beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'ritz-test-'));
  server = await serve([], { cwd });
  await writeFile(join(cwd, 'points.csv'), 'm;k\r\n20;0,5\r\n3;4\r\n');
  await writeFile(join(cwd, 'bad.csv'), 'k,m\n1,1\n1,3000\n');
  const document = await problem.save(join(cwd, 'problem'));
  const trained = await ritz(['train', document, '--server', server.url, '--out', 'copy.ritz'], {
    cwd,
  });
  expect(trained.code, trained.stderr).toBe(0);
});
afterAll(async () => {
  await server?.stop();
  await rm(cwd, { recursive: true, force: true });
});

/** Runs a command on the file and on the server, which must end alike. */
async function onBoth(command, args, input?) {
  const [here, there] = await Promise.all([
    ritz([command, 'copy.ritz', ...args], { cwd, input }),
    ritz([command, 'springs', '--server', server.url, ...args], { cwd, input }),
  ]);
  expect(here.stdout, here.stderr + there.stderr).toBe(there.stdout);
  expect(here.code).toBe(there.code);
  return { ...here, errors: [here.stderr, there.stderr] };
}

describe('on a file and on a server', () => {
  it.each([
    ['solve', [...words, '--size', '3'], { parameters: point, size: 3 }],
    ['gradient', [...words, '--hessian'], { parameters: point, hessian: true }],
    ['error-bound', [...words, '--tolerance', '0.01'], { parameters: point, tolerance: 0.01 }],
    ['field', words, { parameters: point }],
    [
      'sweep',
      ['points.csv', '--outputs', 'first'],
      { points: [point, { k: 4, m: 3 }], outputs: ['first'] },
    ],
    [
      'optimize',
      ['--minimize', 'total + k', '--fixed', 'm=1', '--range', 'k=:50', '--start', 'k=3'],
      { minimize: 'total + k', fixed: { m: 1 }, ranges: { k: { max: 50 } }, start: { k: 3 } },
    ],
    [
      'optimize',
      ['--minimize', 'k', '--subject-to', '0 <= total <= 50', '--for-all', 'm=1:3', '--global'],
      {
        minimize: 'k',
        subjectTo: [{ expression: 'total', min: 0, max: 50 }],
        forAll: { m: { min: 1, max: 3 } },
        global: true,
      },
    ],
    [
      'pareto',
      ['--maximize', '-k', '--minimize', 'total', '--count', '3'],
      { objectives: [{ maximize: '-k' }, { minimize: 'total' }], count: 3 },
    ],
  ])("%s --json prints the route's answer", async (command, args, request) => {
    const answer = await server.call('POST', `/v1/models/springs/${command}`, request);
    expect((await onBoth(command, [...args, '--json'])).stdout).toBe(`${JSON.stringify(answer)}\n`);
  });

  it('solve prints bounds that hold as shown', async () => {
    const { stdout } = await onBoth('solve', words);
    const [, value, bound] = /^total +(\S+) ± (\S+)$/m.exec(stdout).map(Number);
    expect(Math.abs(value - problem.outputs(point).total)).toBeLessThanOrEqual(bound);
    expect(stdout).toContain('rigorous');
  });

  it('solve prints its answer, and exits with 3, if no size meets the tolerance', async () => {
    const { code, stdout, stderr } = await onBoth('solve', [...words, '--tolerance', '1e-30']);
    expect([code, stderr]).toEqual([3, 'ritz: no basis size meets the tolerance\n']);
    expect(stdout).toMatch(/^total .* ± /);
  });

  it('sweep reads JSON from standard input, and prints CSV', async () => {
    const { stdout } = await onBoth('sweep', ['-'], JSON.stringify([point]));
    const [k, m, total] = stdout.split('\n')[1].split(',').map(Number);
    expect({ k, m }).toEqual(point);
    expect(total).toBeCloseTo(problem.outputs(point).total, 8);
  });

  it('verify reports each point', async () => {
    const { code, stdout } = await onBoth('verify', ['--count', '2', '--size', '2']);
    expect(code).toBe(0);
    expect(stdout).toContain('2 of 2 points are within their bounds, at basis size 2');
  });

  it('models describes one, and lists those of a server', async () => {
    const listed = await server.call('GET', '/v1/models');
    expect(JSON.parse((await onBoth('models', ['--json'])).stdout)).toEqual(listed.items[0]);
    const { stdout } = await ritz(['models', '--server', server.url]);
    expect(stdout).toMatch(new RegExp(`^springs +${listed.items[0].id}`, 'm'));
  });

  it.each([
    ['solve', ['kk=1', 'm=1'], /"kk"; did you mean "k"/],
    ['sweep', ['bad.csv'], /bad\.csv, line 3: .*3000/],
  ])('%s %j fails with the cause on one line', async (command, args, cause) => {
    const { code, stdout, errors } = await onBoth(command, args);
    expect([code, stdout]).toEqual([2, '']);
    expect(errors[0]).toMatch(/^ritz: .*\n$/);
    expect(errors).toEqual([expect.stringMatching(cause), errors[0]]);
  });
});

it('trains here to NAME.ritz, with overrides, progress and warnings', async () => {
  const run = await ritz(['train', 'problem/problem.yaml', '--max-size', '3', '--json'], { cwd });
  expect(JSON.parse(run.stdout)).toMatchObject({ size: 3, training: { converged: false } });
  expect(run.stderr).toMatch(/% greedy[^]*^warning: /m);
  const { stdout } = await ritz(['solve', 'springs.ritz', ...words, '--json'], { cwd });
  expectEnclosed(JSON.parse(stdout), problem.outputs(point), Infinity);
});

it.each([
  [['train', 'thermal-blok'], /did you mean "thermal-block"/],
  [['train', 'thermal-block', '--out', 'nowhere/model.ritz'], /cannot write nowhere\/model\.ritz/],
  [['solve', 'springs', 'k=1'], /cannot read springs.*--server/],
  [['solve', 'points.csv', 'k=1'], /points\.csv/],
  [['solve', 'copy.ritz', 'k=0,5'], /"k=0,5" is not of the form NAME=NUMBER/],
  [['solv'], /solve/],
])('%j fails with the cause on one line, and writes nothing', async (args, cause) => {
  const before = await readdir(cwd);
  const { code, stderr } = await ritz(args, { cwd });
  expect(code).toBe(2);
  expect(stderr).toMatch(/^ritz: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(await readdir(cwd)).toEqual(before);
});

it('exits with 5 if the server is away', async () => {
  const { code, stderr } = await ritz([
    'models',
    '--server',
    `http://127.0.0.1:${(await freePorts(1))[0]}`,
  ]);
  expect([code, stderr]).toEqual([5, expect.stringContaining('cannot reach')]);
});

it('exits with 1 if a job fails', async () => {
  const path = await problem.save(join(cwd, 'broken'));
  await writeFile(join(cwd, 'broken', 'ones.txt'), '1\nx\n');
  const { code, stderr } = await ritz(['train', path, '--server', server.url]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/ones\.txt, line 2/)]);
});

it('loads only what a query needs', async () => {
  const loadedBy = async (args) => {
    const { env, packages } = watchLoading(await temporaryFolder());
    expect((await ritz(['solve', ...args, ...words], { cwd, env })).code).toBe(0);
    return packages();
  };
  const { dependencies } = JSON.parse(
    await readFile(new URL('../package.json', import.meta.url), 'utf8'),
  );
  const heavy = (names) =>
    names.filter((name) => name in dependencies || name === 'packages/training').sort();
  const light = ['commander', 'fastest-levenshtein', 'typebox'];
  expect(heavy(await loadedBy(['copy.ritz']))).toEqual(light);
  expect(heavy(await loadedBy(['springs', '--server', server.url]))).toEqual(
    [...light, 'openapi-fetch'].sort(),
  );
});

describe('train --threads', () => {
  it('gives the answers of one thread, to the last digit', async () => {
    const answers = [];
    for (const threads of ['1', '3']) {
      const out = `fin-${threads}.ritz`;
      const trained = await ritz(['train', 'thermal-fin', '--threads', threads, '--out', out], {
        cwd,
      });
      expect(trained.code, trained.stderr).toBe(0);
      const { stdout } = await ritz(['gradient', out, 'bi=0.3', 't=0.25', '--json'], { cwd });
      answers.push(JSON.parse(stdout).outputs);
    }
    expect(answers[1]).toEqual(answers[0]);
  });

  it.each([
    [['0'], /whole number from 1 to 64/],
    [['1.5'], /whole number/],
    [['2', '--server', 'SERVER'], /RITZ_JOB_THREADS/],
  ])('refuses %j', async (args, message) => {
    const given = args.map((arg) => arg.replace('SERVER', server.url));
    const { code, stderr } = await ritz(['train', 'thermal-fin', '--threads', ...given], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
