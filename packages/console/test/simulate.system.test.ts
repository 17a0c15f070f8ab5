import { describe, expect, it } from 'vitest';
import { TANK, tankValues } from '../../../test/support/tank.ts';
import {
  button,
  browserAvailable,
  eventually,
  labelled,
  numbersIn,
  settled,
  useConsole,
} from './browser.ts';

describe.skipIf(!browserAvailable)('the console, with a model in time', () => {
  const site = useConsole();

  it('simulates a drawn, a typed and an uploaded signal, plays the field and exports', async () => {
    await site.train(JSON.stringify(TANK));
    const page = await site.open('#/simulate/tank?loss=1');
    const expectEnd = (steps) =>
      eventually(async () => (await numbersIn(page.locator('.series .value')))[0]).toBeCloseTo(
        tankValues(1, steps).at(-1),
        4,
      );

    expect(await labelled(page, 'Signals as CSV').inputValue()).toMatch(/^time,/);
    await labelled(page, 'Signals as CSV').fill('time,power\n0,0\n1,4\n3,2');
    await expectEnd([
      [1, 4],
      [2, 2],
    ]);
    const buffer = Buffer.from('\ufefftime;power\r\n0;0\r\n0,5;8', 'utf16le');
    await labelled(page, 'Upload signals').setInputFiles({
      name: 'log.csv',
      mimeType: 'text/csv',
      buffer,
    });
    await expectEnd([[0.5, 8]]);

    await labelled(page, 'Signal').selectOption('power');
    const pad = await page.locator('.sketch').boundingBox();
    await page.mouse.move(pad.x + 5, pad.y + pad.height - 5);
    await page.mouse.down();
    await page.mouse.move(pad.x + pad.width + 5, pad.y - 5, { steps: 3 });
    await page.mouse.up();
    await eventually(() => labelled(page, 'Signals as CSV').inputValue()).toMatch(/\n100,10$/);
    const rows = (await labelled(page, 'Signals as CSV').inputValue()).split('\n').slice(2);
    await expectEnd(rows.map((row) => [1, Number(row.split(',')[1])]));

    // The player waits for each frame's field, so it cannot reach the end before it is paused.
    let [asked, release] = [0, undefined];
    const paused = new Promise((resolve) => (release = resolve));
    await page.route(/\/field$/, async (route) => {
      if (++asked > 15) await paused;
      await route.continue();
    });
    await button(page, 'Play').click();
    await eventually(async () => (await numbersIn(page.locator('.player output')))[0]).toSatisfy(
      (time) => time > 5 && time < 100,
    );
    await button(page, 'Pause').click();
    release();
    await settled(page);
    expect((await site.download(page, 'Download FMU')).name).toBe('tank.fmu');
  });
});
