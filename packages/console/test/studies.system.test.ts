import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { TANK, tankValues } from '../../../test/support/tank.ts';
import {
  browserAvailable,
  button,
  labelled,
  numbersIn,
  overflow,
  retype,
  runCurl,
  useConsole,
} from './browser.ts';

const rowOf = (page, name) =>
  page.getByRole('row').filter({ has: page.getByRole('rowheader', { name, exact: true }) });
const firstIn = async (page, name) => (await numbersIn(rowOf(page, name).locator('td').first()))[0];

describe.skipIf(!browserAvailable)("the console's studies", () => {
  const site = useConsole();
  beforeAll(() => site.train(JSON.stringify(TANK)));

  it('samples distributions, and draws a histogram and Sobol bars', async () => {
    const page = await site.open('#/uncertainty/tank', { width: 360 });
    await retype(labelled(page, 'loss, min'), '1');
    await labelled(page, 'power, distribution').selectOption('normal');
    await retype(labelled(page, 'power, mean'), '4');
    await labelled(page, 'Events').fill('loss <= 1.25');
    await button(page, 'Sample').click();
    // The steady temperature is power / loss.
    expect(await firstIn(page, 'Mean')).toBeCloseTo(4 * Math.LN2, 2);
    expect(await firstIn(page, 'loss <= 1.25')).toBeCloseTo(0.25, 2);
    await labelled(page, 'A histogram of mean').waitFor();
    expect(await page.locator('.sobol dt').allTextContents()).toEqual(['loss', 'power']);
    expect((await runCurl(page)).outputs.mean.mean.value).toBeCloseTo(4 * Math.LN2, 2);
    expect(await overflow(page)).toBe(0);
  });

  it('fits an uploaded log as a job, and draws the fit over it', async () => {
    const page = await site.open('#/calibrate/tank', { width: 360 });
    await labelled(page, 'Readings as CSV').fill('time,maen\n0,1\n1,2');
    await page.getByText(/no column has the name of an output/).waitFor();
    const values = tankValues(0.8, Array(6).fill([1, 7]));
    const log = ['time,mean', '0,', ...values.map((own, k) => `${k + 1},${k === 2 ? '' : own}`)];
    const folder = await temporaryFolder();
    await writeFile(join(folder, 'readings.csv'), log.join('\n'));
    await page.locator('[type=file]').setInputFiles(join(folder, 'readings.csv'));
    await retype(labelled(page, 'mean, noise'), '0.01');
    await retype(labelled(page, 'power, value'), '7');
    await labelled(page, 'Fit loss').check();
    await labelled(page, 'Run as a job').check();
    await button(page, 'Fit').click();
    expect(await firstIn(page, 'loss')).toBeCloseTo(0.8, 3);
    await labelled(page, 'The fitted mean, over its readings').waitFor();
    expect((await runCurl(page, { cwd: folder })).parameters.loss.value).toBeCloseTo(0.8, 4);
    expect(await overflow(page)).toBe(0);
  });
});
