import { SweepAnswer } from '@ritz/model';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { expectProblem, expectReply, openApiWithModel } from '../api.ts';

const points = [
  { k: 0.5, m: 20 },
  { k: 3, m: 0.25 },
];
const csv = { 'content-type': 'text/csv' };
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

it('names the place of a fault', async () => {
  const { ask } = await openApiWithModel();
  expectProblem(await ask('sweep', { points: [...points, { k: 0, m: 1 }] }), 422, /points\[2\]\.k/);
  expectProblem(await ask('sweep', 'k,m\n1,1\n\n0,1\n', csv), 422, /line 4: .*k is 0/);
  expectProblem(await ask('sweep?outputs=frist', 'k,m\n', csv), 422, /did you mean "first"/);
  expectProblem(await ask('sweep'), 422, /send the points/);
  expectProblem(await ask('sweep', { points }, { accept: 'image/png' }), 406, /text\/csv/);
});

it('lets other requests in while it works', async () => {
  const { ask } = await openApiWithModel();
  const solve = () => ask('solve', { parameters: points[0] });
  await solve();
  let sweeping = true;
  const many = Array(50_000).fill(points[0]);
  const sweep = ask('sweep', { points: many }).finally(() => (sweeping = false));
  let answered = 0;
  for (; sweeping; answered++) await solve();
  expect((await sweep).json().results).toHaveLength(many.length);
  expect(answered).toBeGreaterThan(5);
});
