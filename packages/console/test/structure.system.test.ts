import { describe, expect, it } from 'vitest';
import { browserAvailable, eventually, labelled, picture, useConsole } from './browser.ts';

const BEAM = `version: 1
name: beam
parameters: [{ name: weight, min: 1, max: 2 }]
geometry:
  regions:
    steel: { outline: { rectangle: [[0, 0], [8, 1]], boundary: { left: wall } } }
mesh: { size: 0.7, grading: 1 }
physics:
  type: elasticity
  plane: stress
  modulus: 1e8
  poisson: 0.3
  density: weight
  gravity: [0, -1]
  boundaries: { wall: clamped }
outputs:
  first: { frequency: 1 }
training: { samples: 10 }
`;

describe.skipIf(!browserAvailable)('the console, with a structure', () => {
  const site = useConsole();

  it('bends the shape, colours it by stress, and swings a mode', async () => {
    await site.train(BEAM);
    const page = await site.open('#/models/beam?weight=1');
    const aspect = async () => (await picture(page)).aspect;
    const scale = page.locator('.colour-bar .name');
    await eventually(() => scale.textContent()).toBe('vonMises');
    // By beam theory the tip sags by 6.1e-5, and a tenth of the beam's length is 13,000 times that.
    expect(await page.locator('.deformation').textContent()).toContain('10,000 times');
    expect(await aspect()).toBeCloseTo(8 / 1.62, 0);

    await labelled(page, 'Deformed').uncheck();
    await eventually(aspect).toBeGreaterThan(7.5);
    await labelled(page, 'Field shown').selectOption('stress');
    await labelled(page, 'Component').selectOption('xy');
    await eventually(() => scale.textContent()).toBe('stress.xy');

    await labelled(page, 'Deformed').check();
    await labelled(page, 'Field shown').selectOption('mode1');
    await eventually(() => scale.textContent()).toBe('|mode1|');
    await eventually(aspect).toBeGreaterThan(5.5);
    await labelled(page, 'Motion').uncheck();
    for (let look = 0; look < 2; look++) expect(await aspect()).toBeCloseTo(8 / 1.8, 0);
  });
});
