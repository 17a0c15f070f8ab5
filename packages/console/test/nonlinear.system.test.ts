import { describe, expect, it } from 'vitest';
import { BAR, browserAvailable, panel, settled, useConsole } from './browser.ts';

describe.skipIf(!browserAvailable)('the console, with a nonlinear model', () => {
  const site = useConsole();

  it('shows its outputs and its field as estimates', async () => {
    await site.train(BAR.replace('reaction: loss', 'source: -loss * u^3').replace('0.2', '0.5'));
    const page = await site.open('#/models/bar?length=1.5&loss=1');
    await settled(page);
    expect(await panel(page, 'Outputs').innerText()).toContain('estimated in');
    expect(await panel(page, 'Field').innerText()).toContain('estimated at under');
    expect(await page.getByRole('alert').allTextContents()).toEqual([]);
  });
});
