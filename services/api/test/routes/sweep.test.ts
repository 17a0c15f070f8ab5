import { gzipSync } from 'node:zlib';
import { SweepAnswer } from '@ritz/model';
import { answersOf } from '@ritz/operations';
import { parse } from 'csv-parse/sync';
import { expect, it, onTestFinished, vi } from 'vitest';
import { answerSweep } from '../../../../packages/operations/src/sweep.ts';
import { Pool } from '../../src/pool/pool.ts';
import { expectProblem, expectReply, openApiWithModel } from '../api.ts';

const points = [
  { k: 0.5, m: 20 },
  { k: 3, m: 0.25 },
];
const csv = { 'content-type': 'text/csv' };
const json = { 'content-type': 'application/json' };
const sheet = Buffer.from('\ufeffm;k\r\n20;0,5\r\n;\r\n0,25;3\r\n', 'utf16le');

it('answers each point as solve does, whichever form the points have', async () => {
  const { ask, id } = await openApiWithModel();
  const results = [];
  for (const parameters of points)
    results.push((await ask('solve', { parameters, size: 4 })).json());
  const fromJson = await ask('sweep', { points, size: 4 });
  expect(expectReply(fromJson, SweepAnswer)).toEqual({ model: id, results });
  const fromCsv = await ask('sweep?size=4', sheet, { ...csv, accept: 'application/json' });
  expect(fromCsv.body).toBe(fromJson.body);
});

it('answers in CSV to CSV, or when asked', async () => {
  const { ask } = await openApiWithModel();
  const request = { points, outputs: ['first'], tolerance: 0.01 };
  const reply = await ask('sweep?outputs=first&tolerance=1e-2', sheet, { ...csv, accept: '*/*' });
  expect(reply.headers['content-type']).toMatch(/^text\/csv/);
  expect(parse(reply.body, { columns: true, cast: true })).toEqual(
    (await ask('sweep', request)).json().results.map(({ size, outputs: { first } }, i) => ({
      ...points[i],
      first: first.value,
      'first.bound': first.bound,
      'first.lower': first.lower,
      'first.upper': first.upper,
      'answer.size': size,
      'answer.guarantee': 'rigorous',
      'answer.toleranceMet': 'true',
    })),
  );
  expect((await ask('sweep', request, { accept: 'text/csv, */*' })).body).toBe(reply.body);
});

it('passes other columns through as text, and sweeps its own answer again', async () => {
  const { ask } = await openApiWithModel();
  const file = 'run;K;M;total;=note\n007;0,5;20;3,5;"=1+1"\n8;3;0,25;;"a, ""b"""';
  const { body } = await ask('sweep', file, csv);
  const plain = parse((await ask('sweep', sheet, csv)).body);
  const extra = [
    ['run', 'input.total', "'=note"],
    ['007', '3,5', "'=1+1"],
    ['8', '', 'a, "b"'],
  ];
  expect(parse(body)).toEqual(plain.map((cells, k) => [...cells, ...extra[k]]));
  expect((await ask('sweep', body, csv)).body).toBe(body);
});

it('takes a value that misses an end of its range by a rounding as that end', async () => {
  const { ask, catalog, id } = await openApiWithModel();
  const [{ max }, { min }] = (await catalog.open(id)).summary.parameters;
  const off = (by) => ask('sweep', `k,m\n${max * (1 + by)},${min * (1 - by)}`, csv);
  expect((await off(1e-15)).body).toBe((await off(0)).body);
  expectProblem(await off(1e-12), 422, /outside the range/);
});

it('names the place of a fault', async () => {
  const { ask } = await openApiWithModel();
  expectProblem(await ask('sweep', { points: [...points, { k: 0, m: 1 }] }), 422, /points\[2\]\.k/);
  expectProblem(await ask('sweep', 'k,m\n1,1\n\n0,1\n', csv), 422, /line 4: .*k is 0/);
  expectProblem(await ask('sweep?outputs=frist', 'k,m\n', csv), 422, /did you mean "first"/);
  expectProblem(await ask('sweep'), 422, /send the points/);
  expectProblem(await ask('sweep', { points }, { accept: 'image/png' }), 406, /text\/csv/);
});

it('answers a long sweep from a thread, as it does a short one', async () => {
  const { ask } = await openApiWithModel();
  const { results } = (await ask('sweep', { points })).json();
  const many = Array(2000).fill(points).flat();
  const run = vi.spyOn(Pool.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  expect((await ask('sweep', { points: many })).json().results).toEqual(
    Array(2000).fill(results).flat(),
  );
  expect(run).toHaveBeenCalledOnce();
  expectProblem(await ask('sweep', { points: [...many, { k: null }] }), 422, /points\[4000\]\.k/);
  expectProblem(await ask('sweep', JSON.stringify({ points: many }).slice(1), json), 400, /JSON/);
  expect((await ask('sweep', gzipSync(sheet), csv)).body).toBe(
    (await ask('sweep', sheet, csv)).body,
  );
});

it('refuses a sweep that is too long, in points or in time', async () => {
  const { ask, catalog, id } = await openApiWithModel();
  const of = (length) => ({ points: Array(length).fill(points[0]) });
  expectProblem(await ask('sweep', of(100_001)), 422, /over the limit of 100000/);
  expectProblem(
    await ask('sweep', 'k,m' + '\n1,1'.repeat(400_000), csv),
    422,
    /line 100002: .* 100000 rows/,
  );
  const wide = { ...of(2000), outputs: Array(501).fill('total') };
  expectProblem(await ask('sweep', wide), 422, /limit of 1000000 values/);
  const { summary, model } = await catalog.open(id);
  const hurried = () => answerSweep({ summary, answers: answersOf(id, model) }, of(9), 'csv', 0);
  expect(hurried).toThrow(/only 1 of 9 fit in the limit of 0 s/);
});
