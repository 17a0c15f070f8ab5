import { SimulateAnswer } from '@ritz/model';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { tankValues } from '../../../../test/support/tank.ts';
import { expectProblem, expectReply, openApiWithModel, openTank } from '../api.ts';

const csv = { 'content-type': 'text/csv' };
const asJson = { ...csv, accept: 'application/json' };

function expectValues(reply, exact) {
  const answer = expectReply(reply, SimulateAnswer);
  const { values, bounds } = answer.outputs.mean;
  expect(values).toHaveLength(exact.length);
  expect(
    exact.filter((value, k) => Math.abs(values[k] - value) > bounds[k] || bounds[k] > 1e-6),
  ).toEqual([]);
  return answer;
}

const UNEVEN = [
  [0.5, 4],
  [0.25, 0],
  [2, 9.5],
];

it.each([
  ['plain', 'time,power\n0,0\n0.5,4\n0.75,0\n2.75,9.5\n'],
  [
    'from a spreadsheet',
    Buffer.from(
      '\ufeffLog 7\r\nPower;Time [s];note\r\n0;10;a\r\n4;10,5;\r\n0;10,75;\r\n9,5;12,75;\r\n',
      'utf16le',
    ),
  ],
  [
    'with dates',
    'timestamp,power\n2026-03-01 23:59:59,0\n2026-03-01T23:59:59.5Z,4\n2026-03-02 00:59:59.75+01:00,0\n2026-03-02 00:00:01.75,9.5',
  ],
])('reads a log at uneven times: %s', async (_, table) => {
  const ask = await openTank();
  expectValues(await ask('simulate?parameters=loss:1.5', table, asJson), tankValues(1.5, UNEVEN));
});

it.each([
  [['1772373900', '1772373900.001249', '1772373900.002498'], 0.001249],
  [['2026-03-01 14:05:00', '2026-03-01 14:05:00.0015', '2026-03-01 14:05:00.0030'], 0.0015],
])('keeps every digit of a fast log: %j', async (times, step) => {
  const ask = await openTank();
  const table = ['time,power', ...times.map((time) => `${time},4`)].join('\n');
  expectValues(
    await ask('simulate?parameters=loss:1', table, asJson),
    tankValues(1, [
      [step, 4],
      [step, 4],
    ]),
  );
});

it("keeps a twin's clock on its log's", async () => {
  const ask = await openTank();
  const run = { parameters: { loss: 1, power: 1 }, start: 1772373899.0001, step: 1, steps: 1 };
  const { state } = (await ask('simulate', run)).json();
  const table = 'time,power\n1772373900,1\n1772373901,1';
  expect(
    (await ask(`simulate?parameters=loss:1&state=${state}`, table, asJson)).json().times,
  ).toEqual([1772373901]);
});

it('goes on from the state in a CSV answer, on another replica, and gives its field', async () => {
  const [one, two] = [await openTank(), await openTank()];
  const rows = parse((await one('simulate', 'time,power,loss\n0,0,1\n0.5,4,1', csv)).body, {
    columns: true,
  });
  expect(rows).toMatchObject([{ time: '0.5', 'answer.guarantee': 'rigorous' }]);
  const exact = tankValues(1, UNEVEN);
  for (const overlap of ['', '0.5,4\n']) {
    const table = `time,power\n${overlap}0.75,0\n2.75,9.5`;
    const reply = await two(
      `simulate?parameters=loss:1&state=${rows[0]['answer.state']}`,
      table,
      asJson,
    );
    const { times, state } = expectValues(reply, exact.slice(1));
    expect(times).toEqual([0.75, 2.75]);
    for (const value of (await two('field', { state })).json().fields.state.values)
      expect(value).toBeCloseTo(exact[2], 9);
  }
});

it('answers a long run in a thread, from a steady state', async () => {
  const power = Array.from({ length: 5000 }, (_, k) => k % 11);
  const reply = await (
    await openTank()
  )('simulate', { parameters: { loss: 2, power }, step: 0.1, from: { power: 6 } });
  expectValues(
    reply,
    tankValues(
      2,
      power.map((own) => [0.1, own]),
      3,
    ),
  );
});

it.each([
  ['time,power\n0,0\n2,1\n1,1', /"1" does not come after "2"/],
  ['time,power\n0,0\n1,1\n2,11', /step 2.*power/],
  ['time (ms),power\n0,0\n1,1', /converts no units/],
  ['timestamp,power\n46082.41,0\n46082.42,1', /count of days/],
  ['time,power\n01/03/2026 10:00,0\n01/03/2026 10:01,1', /is not a time like/],
  ['power\n0\n1', /no column of times/],
  ['time,power\n0,0', /a row for the start/],
  ['time,power,loss\n0,0,1\n1,1,1', /loss has a column and a value too/],
  ['time,power\n2026-01-01 10:00,0\nnoon,1', /"noon" is not a time/],
])('refuses the table %j', async (table, message) => {
  expectProblem(await (await openTank())('simulate?parameters=loss:1', table, csv), 422, message);
});

it('refuses too many steps, a verification that cannot run, and a steady model', async () => {
  const ask = await openTank();
  const run = { parameters: { loss: 1, power: 1 }, step: 1 };
  expectProblem(await ask('simulate', { ...run, steps: 100_001 }), 422, /100000/);
  expectProblem(await ask('verifications', { run }), 422, /steps/);
  const steady = await openApiWithModel();
  expectProblem(await steady.ask('simulate', { ...run, steps: 1 }), 422, /is steady/);
  expectProblem(await steady.get('/v1/models/springs/fmu'), 422, /is steady/);
});
