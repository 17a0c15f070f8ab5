import { beforeAll, describe, expect, it } from 'vitest';
import {
  BAR,
  barPeak,
  browserAvailable,
  button,
  labelled,
  numbersIn,
  overflow,
  panel,
  runCurl,
  useConsole,
} from './browser.ts';

describe.skipIf(!browserAvailable)("the console's design studies", () => {
  const site = useConsole();
  beforeAll(() => site.train(BAR));

  it('proves the best design for every value of an uncertain parameter', async () => {
    const page = await site.open('#/optimize/bar');
    await labelled(page, 'Goal').selectOption('maximize');
    await labelled(page, 'Objective').fill('length');
    await button(page, 'Add a constraint').click();
    await labelled(page, 'Constraint 1, max').fill('0.8');
    await labelled(page, 'loss, for all').check();
    await labelled(page, 'loss, min').fill('1');
    await labelled(page, 'Prove the best').check();
    await button(page, 'Optimize').click();
    await panel(page, 'Result').getByText('Converged').waitFor();
    expect(await page.locator('.verdict').textContent()).toBe('met, active; worst at loss = 1');
    for (const end of await numbersIn(page.locator('.optimum')))
      expect(end).toBeCloseTo(Math.atanh(0.8), 2);
    expect(await runCurl(page)).toMatchObject({ gapMet: true, forAllProved: true });
  });

  it('draws a front, whose designs are links', async () => {
    const page = await site.open('#/optimize/bar', { width: 340 });
    await labelled(page, 'Trade off against a second').check();
    await labelled(page, 'Second objective').fill('loss');
    await labelled(page, 'Designs').fill('5');
    await button(page, 'Optimize').click();
    const front = panel(page, 'Front');
    await front.getByText('5 designs').waitFor();
    expect(await front.getByRole('img').count()).toBe(1);
    expect(await overflow(page)).toBe(0);
    const { parameters, objectives } = (await runCurl(page)).front[2];
    expect(objectives[0].value).toBeCloseTo(barPeak(1, parameters.loss), 2);
    await front.getByRole('link').nth(2).click();
    expect(await labelled(page, 'loss, as a number').inputValue()).toBe(String(parameters.loss));
  });
});
