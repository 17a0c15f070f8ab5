import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { temporaryFolder } from './servers/folder.ts';
import { ROOT, run } from './support/checkout.ts';
import { useEmbedded } from './support/deployment.ts';
import { TANK, tankValues } from './support/tank.ts';

const embedded = useEmbedded();

it('simulates, exports and verifies alike from a file and on a server', async () => {
  const folder = await temporaryFolder();
  const ritz = (...words) =>
    run([process.execPath, join(ROOT, 'dist/lib/ritz.js'), ...words], folder);
  const read = (name) => readFile(join(folder, name));
  const server = ['--server', embedded.api.url];
  await writeFile(
    join(folder, 'tank.json'),
    JSON.stringify({ ...TANK, outputs: { mean: { ...TANK.outputs.mean, unit: 'K' } } }),
  );
  await writeFile(join(folder, 'log.csv'), 'time,power\n0,0\n1,4\n3,2\n');
  await ritz('train', 'tank.json', '--out', 'tank.ritz', ...server);

  const answers = [];
  for (const model of [['tank.ritz'], ['tank', ...server]]) {
    const table = await ritz('simulate', ...model, 'log.csv', 'loss=1', '--out', 'a&b.pvd');
    await ritz('fmu', ...model, 'loss=1');
    const report = await ritz('verify', ...model, '--run', 'log.csv', 'loss=1');
    answers.push({ table, report, fmu: await read('tank.fmu'), frame: await read('a&b-0002.vtu') });
  }
  expect(answers[1]).toEqual(answers[0]);
  expect(answers[0].report).toMatch(
    /a run of 2 steps is within its bounds\n +mean +error \S+ K +bound \S+ K/,
  );
  const rows = parse(answers[0].table, { columns: true, cast: true });
  tankValues(1, [
    [1, 4],
    [2, 2],
  ]).forEach((exact, k) => {
    expect(Math.abs(rows[k].mean - exact)).toBeLessThanOrEqual(rows[k]['mean.bound']);
  });
  expect(String(await read('a&b.pvd'))).toContain(
    '<DataSet timestep="3" file="a&#38;b-0002.vtu"/>',
  );
});
