import { CalibrateAnswer, SweepAnswer, UncertaintyAnswer } from '@ritz/model';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { tankValues } from '../../../../test/support/tank.ts';
import { expectProblem, expectReply, openTank } from '../api.ts';

const csv = { 'content-type': 'text/csv' };

it('spreads uncertainty and fits readings, steady and in time', async () => {
  const ask = await openTank();
  // The steady temperature is power / loss.
  const parameters = { power: 3, loss: { uniform: { min: 1, max: 2 } } };
  const { mean } = expectReply(await ask('uncertainty', { parameters }), UncertaintyAnswer).outputs;
  expect(Math.abs(mean.mean.value - 3 * Math.LN2)).toBeLessThan(3 * mean.mean.standardError);
  const run = { parameters: { loss: 1 }, step: 2, steps: 1 };
  const power = { uniform: { min: 0, max: 4 } };
  const inTime = (await ask('uncertainty', { parameters: { power }, run, samples: 1024 })).json();
  expect(inTime.outputs.mean_end.mean.value).toBeCloseTo(tankValues(1, [[2, 2]])[0], 3);

  const fit = async (query, body, headers?) =>
    expectReply(await ask(`calibrate${query}`, body, headers), CalibrateAnswer);
  const steady = await fit('?unknown=loss&noise=mean:0.1', 'power,mean\n3,2\n6,4\n9,\n', csv);
  expect(steady.parameters.loss.value).toBeCloseTo(1.5, 4);
  expect(steady.parameters.loss.sd).toBeCloseTo((0.1 * 1.5 ** 2) / Math.hypot(3, 6), 5);
  const observations = [{ readings: { mean: 2 } }, { readings: { mean: 2.1 } }];
  expect(
    (await fit('', { unknown: ['loss', 'power'], noise: { mean: 0.1 }, observations }))
      .undetermined,
  ).toEqual(['loss', 'power']);

  const values = tankValues(0.8, Array(8).fill([0.5, 7]));
  const rows = values.map((value, k) => `${(k + 1) / 2},${k === 1 ? 'NaN' : value},${k}`);
  const log = ['time,mean,index', '0,1,0', ...rows.toSpliced(3, 2)].join('\n');
  const logged = await fit('?unknown=loss,power&ignore=index&noise=mean:0.01', log, csv);
  expect(logged.parameters.loss.value).toBeCloseTo(0.8, 4);
  expect(logged.parameters.power.value).toBeCloseTo(7, 4);
  expect(logged.outputs.mean.times).toEqual([0.5, 1.5, 3, 3.5, 4]);

  // Readings of the exact solution show what the steps cost.
  const exact = values.map((_, k) => 8.75 - 7.75 * Math.exp(-0.2 * (k + 1)));
  const ofExact = {
    ...{ unknown: ['power'], parameters: { loss: 0.8 }, noise: { mean: 0.01 } },
    observations: [{ step: 0.5, readings: { mean: exact } }],
  };
  const { parameters: found, warnings } = await fit('', ofExact);
  const { power: finer } = (await fit('', { ...ofExact, substeps: 50 })).parameters;
  expect(Math.abs(finer.value - 7)).toBeLessThan(Math.abs(found.power.value - 7) / 40);
  expect(Math.abs(found.power.value - 7) / found.power.stepError).toBeCloseTo(1, 0);
  expect(warnings.join()).toMatch(/the length of the steps moves power/);

  expectProblem(await ask('calibrate?unknown=loss', log, csv), 422, /matches no output.*"index"/);
  expectProblem(await ask('calibrate', log, csv), 422, /name the parameters to fit/);
  const uneven = { parameters: { power: [1, 2] }, step: 1, readings: { mean: [1, 2, 3] } };
  expectProblem(
    await ask('calibrate', { unknown: ['loss'], observations: [uneven] }),
    422,
    /readings.mean has 3 values, but the run has 2 steps/,
  );
});

it("marks a sweep's bad points, and answers the rest", async () => {
  const ask = await openTank();
  const points = [{ loss: 1, power: 2 }, { loss: 9, power: 2 }, { loss: 1 }, { loss: 2, power: 2 }];
  const { results } = expectReply(await ask('sweep', { points, markErrors: true }), SweepAnswer);
  expect(results.map(({ outputs, error }) => error ?? Math.round(outputs.mean.value))).toEqual([
    2,
    expect.stringContaining('points[1].loss is 9, outside the range'),
    'points[2]: give a value for power',
    1,
  ]);
  expectProblem(await ask('sweep', { points }), 422, /points\[1\]/);

  const table = 'loss,power,note\n1,2,a\n9,2,b\n1,"=x,y",c\n1,2,d,5\n2,2,e\n';
  const { body } = await ask('sweep?markErrors=true&tolerance=0.1', table, csv);
  const rows = parse(body, { columns: true });
  expect(
    rows.map((row) => [row.loss, row.note, row.mean && Math.round(row.mean), row['answer.error']]),
  ).toEqual([
    ['1', 'a', 2, ''],
    ['9', 'b', '', expect.stringMatching(/^line 3: .*loss is 9, outside/)],
    ['1', 'c', '', 'line 4, column power: "=x,y" is not a finite number'],
    ['1', 'd', '', expect.stringMatching(/^line 5: the cell "5" is under no column/)],
    ['2', 'e', 1, ''],
  ]);
  const again = await ask('sweep?markErrors=true&tolerance=0.1', body, csv);
  expect(again.body.split('\n')[0]).toBe(body.split('\n')[0]);
  expectProblem(await ask('sweep?markErrors=true&outputs=no', table, csv), 422, /unknown output/);
});
