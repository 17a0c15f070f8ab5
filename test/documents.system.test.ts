// From `ritz init` to a picture.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import Value from 'typebox/value';
import { expect, it, onTestFinished } from 'vitest';
import { parse, stringify } from 'yaml';
import { temporaryFolder } from './servers/folder.ts';
import { ritz, serve } from './support/ritz.ts';
import { springs } from './support/springs.ts';

async function openFolder() {
  const cwd = await temporaryFolder();
  const run = async (line, expected = 0) => {
    const { code, stdout, stderr } = await ritz(line.split(' '), { cwd });
    expect(code, stderr).toBe(expected);
    return expected === 0 ? stdout : stderr;
  };
  const json = async (line) => JSON.parse(await run(`${line} --json`));
  return { cwd, run, json, read: (name) => readFile(join(cwd, name), 'utf8') };
}

it('writes a starter that trains as its check says, and whose field can be drawn', async () => {
  const { run, json, read } = await openFolder();
  await run('init work/plate.yaml');
  const { terms, symmetric, warnings, ...foretold } = await json('check work/plate.yaml');
  expect([terms.operator > 1, symmetric, warnings]).toEqual([true, true, []]);
  expect(await json('train work/plate.yaml')).toMatchObject({
    ...foretold,
    training: { converged: true },
  });

  // With k = 1 the plate is uniform, and u = width − x.
  const [, value, bound] = /temperature +(\S+) ± (\S+)/.exec(
    await run('solve plate.ritz width=2.5 k=1'),
  );
  expect(Math.abs(value - 2.5)).toBeLessThanOrEqual(Number(bound));
  await run('field plate.ritz width=2.5 k=1 --out u.svg');
  expect(await read('u.svg')).toMatch(/^<svg [^]*state at width=2.5 k=1[^]*>1\.25<[^]*>2\.50</);
  await run('field plate.ritz width=2.5 k=1 --out u.vtu');
  expect(await read('u.vtu')).toContain('<VTKFile type="UnstructuredGrid"');
  expect(await run('field plate.ritz width=2.5 k=1 --out u.png', 2)).toMatch(/\.vtu.*\.svg/);
});

it('points editors to the schema that the server and the command give', async () => {
  const { cwd, run, json, read } = await openFolder();
  await run('init');
  await run('init 123.json');
  const [, address] = /^# yaml-language-server: \$schema=(.*)/.exec(await read('problem.yaml'));
  const schema = JSON.parse(await readFile(new URL(address), 'utf8'));
  const document = JSON.parse(await read('123.json'));
  expect(document).toEqual({ ...parse(await read('problem.yaml')), $schema: address, name: '123' });
  expect(Value.Check(schema, document)).toBe(true);
  expect(Value.Check(schema, { ...document, training: { tolerence: 1 } })).toBe(false);
  expect((await json('check 123.json')).name).toBe('123');

  const server = await serve([], { cwd });
  onTestFinished(() => server.stop());
  expect(await server.call('GET', '/v1/schemas/problem.json')).toEqual(schema);
  expect(JSON.parse(await run('schema'))).toEqual(schema);
});

it('copies an example with its files, and overwrites nothing', async () => {
  const { cwd, run, json } = await openFolder();
  await run('init block.yaml --example thermal-block');
  expect(await json('check block.yaml')).toMatchObject({
    unknowns: 79 ** 2,
    terms: { operator: 4, load: 1 },
    stability: { method: 'min-theta' },
  });
  const before = await readdir(cwd);
  expect(await run('init block.yaml', 2)).toContain('block.yaml is there already');
  expect(await run('init other.yaml --example thermal-block', 2)).toContain('a1.mtx.gz is there');
  expect(await readdir(cwd)).toEqual(before);
});

it('checks the files too, and tells when the costly stability method is needed', async () => {
  const { cwd, run, json } = await openFolder();
  const { document, save } = springs();
  document.system.operator[1].coefficient = '-k / 4000';
  await save(cwd);
  expect((await json('check problem.yaml')).stability).toEqual({ method: 'scm' });
  await writeFile(join(cwd, 'ones.txt'), '1\nx\n');
  expect(await run('check problem.yaml', 2)).toMatch(/ones\.txt, line 2/);
});

it("moves a misfit's target, in a file and on a server", async () => {
  const { cwd, run, json, read } = await openFolder();
  await run('init');
  const misfit = { misfit: 'L2', target: { width: 2, k: 1 } };
  const document = {
    ...parse(await read('problem.yaml')),
    mesh: { size: 0.3, grading: 1 },
    outputs: { misfit },
  };
  await writeFile(join(cwd, 'problem.yaml'), stringify(document));
  await writeFile(join(cwd, 'points.csv'), 'width,k\n2,1\n1.5,4\n');
  const server = await serve([], { cwd });
  onTestFinished(() => server.stop());
  await run(
    `train problem.yaml --targets varying --samples 50 --max-size 15 --server ${server.url} --out m.ritz`,
  );
  const sweep = 'points.csv --targets misfit:width=1.5,k=4';
  const here = await json(`sweep m.ritz ${sweep}`);
  expect(await json(`sweep problem --server ${server.url} ${sweep}`)).toEqual(here);
  const [away, atTarget] = here.results.map(({ outputs }) => outputs.misfit.value);
  expect(away).toBeGreaterThan(0.01);
  expect(atTarget).toBeCloseTo(0, 10);
});
