import { beforeAll, describe, expect, it } from 'vitest';
import { QUERY_SECONDS } from '../../../test/support/until.ts';
import {
  BAR,
  button,
  browserAvailable,
  eventually,
  labelled,
  panel,
  retype,
  runCurl,
  settled,
  useConsole,
} from './browser.ts';

const length = (page) => labelled(page, 'length, as a number');

describe.skipIf(!browserAvailable)('links, typed values and waiting in the console', () => {
  const site = useConsole();
  beforeAll(() =>
    site.train(
      BAR.replace('outputs:\n', 'outputs:\n  none: { integral: 0 * u }\n').replace(
        'training',
        '  zero: { constant: length - length }\ntraining',
      ),
    ),
  );

  it('keeps the basis size in a link, and says where it cannot follow one', async () => {
    const page = await site.open('#/models/bar?length=7&los=1&loss=');
    await eventually(() => page.getByRole('alert').locator('li').allTextContents()).toEqual([
      'The link gives length = 7, outside its range from 1 to 3. This page shows length = 3.',
      'The link gives los, which is no parameter of this model.',
      expect.stringMatching(/no number for loss/),
    ]);
    await page.getByRole('slider', { name: 'Basis size' }).fill('2');
    await eventually(() => page.url()).toMatch(/basis-size=2$/);
    await page.reload();
    await panel(page, 'Basis').getByText(/^2 of/).waitFor();
    await settled(page);
    expect(await page.getByRole('alert').count()).toBe(0);
    expect(await panel(page, 'Outputs').textContent()).not.toMatch(/e-\d{3}/);
  });

  it('applies a number once it is whole, steps it within its range, and follows Back', async () => {
    const page = await site.open('#/models/bar?length=2&loss=1');
    const asked = () => panel(page, 'As curl').locator('pre').textContent();
    await retype(length(page), '1');
    await page.getByText('Press Enter').waitFor();
    expect(await asked()).toContain('"length":2,');
    await length(page).press('End');
    await page.keyboard.type('.5');
    await page.keyboard.press('Enter');
    await eventually(asked).toContain('"length":1.5,');
    await page.keyboard.press('ArrowUp');
    await eventually(() => length(page).inputValue()).toBe('1.51');
    await eventually(() => page.url()).toMatch(/length=1.51/);
    await page.evaluate(() => (location.hash = '#/models/bar?length=3&loss=1'));
    await eventually(() => length(page).inputValue()).toBe('3');
    await retype(length(page), '2.2');
    await page.evaluate(() => history.back());
    await eventually(() => length(page).inputValue()).toBe('1.51');
  });

  it('shows an optimum that can be copied, with the command and the warning of its own run', async () => {
    const page = await site.open('#/models/bar?length=2&loss=1&basis-size=1', {
      expected: /status of 422/,
    });
    await settled(page);
    await page.getByRole('link', { name: 'Optimize' }).click();
    await labelled(page, 'Objective').fill('loss');
    await labelled(page, 'length, fixed').check();
    await button(page, 'Add a constraint').click();
    const run = async (constraint) => {
      await labelled(page, 'Constraint 1').fill(constraint);
      await button(page, 'Optimize').click();
      await settled(page);
    };
    await run('paek <= 0.85');
    expect(await page.getByRole('alert').textContent()).toMatch(/^Constraint 1\b.*paek/);
    await run('peak <= 0.01');
    const colour = () => page.locator('.verdict').evaluate((cell) => getComputedStyle(cell).color);
    expect([await page.locator('.verdict').textContent(), await colour()]).toEqual([
      'not met',
      'rgb(179, 38, 30)',
    ]);
    await run('peak <= 0.85');
    const loss = Number(await page.locator('.readings td').nth(1).textContent());
    expect(
      (await site.client.solve('bar', { parameters: { length: 2, loss } })).outputs.peak.upper,
    ).toBeLessThanOrEqual(0.85);
    await labelled(page, 'Objective').fill('sqrt(loss - 0.9)');
    await page.getByText('has changed since this run').waitFor();
    expect((await runCurl(page)).parameters.loss).toBe(loss);

    await run('peak <= 5');
    expect(await panel(page, 'Result').getByRole('list', { name: 'Warnings' }).textContent()).toBe(
      (await runCurl(page)).warning.replace(
        'ranges or subjectTo',
        'a narrower range or a constraint',
      ),
    );
    expect(await panel(page, 'Result').textContent()).not.toContain('subjectTo');
    await page.getByRole('link', { name: 'Show this design' }).click();
    await panel(page, 'Basis')
      .getByText(/^(\d+) of \1$/)
      .waitFor();
  });

  it('lets a request be cancelled, and gives one up by itself', async () => {
    const prepare = async (page) => {
      await page.clock.install();
      await page.route(/\/optimize$/, () => {});
    };
    const page = await site.open('#/optimize/bar', { prepare });
    await button(page, 'Optimize').click();
    await button(page, 'Stop waiting').click();
    expect(await page.getByRole('alert').textContent()).toBe('Cancelled.');
    await button(page, 'Optimize').click();
    await button(page, 'Stop waiting').waitFor();
    await page.clock.fastForward(1000 * (QUERY_SECONDS + 20));
    expect(await page.getByRole('alert').textContent()).toBe(
      `The server did not answer within ${QUERY_SECONDS + 20} s.`,
    );
  });
});
