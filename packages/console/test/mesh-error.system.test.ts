import { describe, expect, it } from 'vitest';
import { BAR, browserAvailable, panel, settled, useConsole } from './browser.ts';

describe.skipIf(!browserAvailable)("the console, with the mesh's error", () => {
  const site = useConsole();

  it('states it, and shows no digit past its second', async () => {
    await site.train(BAR);
    const parameters = { length: 3, loss: 10 };
    const { value, meshError } = (await site.client.solve('bar', { parameters })).outputs.peak;
    const page = await site.open('#/models/bar?length=3&loss=10');
    await settled(page);
    const output = panel(page, 'Outputs').locator('.output').first();
    const stated = /own error is about ([\d.e-]*\d)/.exec(await output.innerText())[1];
    expect(Number(stated) / meshError).toBeCloseTo(1, 1);
    const decimals = 1 - Math.floor(Math.log10(meshError));
    expect(Number(await output.locator('.value').first().innerText())).toBe(
      Number(value.toFixed(decimals)),
    );
  });
});
