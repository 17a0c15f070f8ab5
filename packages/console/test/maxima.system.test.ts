import { describe, expect, it } from 'vitest';
import {
  BAR,
  browserAvailable,
  eventually,
  labelled,
  panel,
  settled,
  useConsole,
} from './browser.ts';

describe.skipIf(!browserAvailable)('the console, with a maximum', () => {
  const site = useConsole();

  it("says where it is, and colours a field by its nodes' bounds", async () => {
    await site.train(BAR.replace('{ mean: u, over: hot }', '{ max: u - (y - 0.5)^2 }'));
    const page = await site.open('#/models/bar?length=1.5&loss=1');
    await settled(page);
    expect(await panel(page, 'Outputs').innerText()).toContain('at (0, 0.5)');
    const field = panel(page, 'Field');
    expect(await field.innerText()).toMatch(/No value's bound is over \d/);
    await labelled(field, 'Bound').check();
    await eventually(() => field.innerText()).toContain('state.bound');
  });
});
