import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { springs } from '../../../test/support/springs.ts';
import {
  BAR,
  barPeak,
  button,
  browserAvailable,
  eventually,
  labelled,
  numbersIn,
  overflow,
  panel,
  picture,
  retype,
  runCurl,
  setNumber,
  settled,
  tabTo,
  useConsole,
} from './browser.ts';

describe.skipIf(!browserAvailable)('the console, with a model', () => {
  const site = useConsole();
  let bar;
  beforeAll(async () => void (bar = await site.train(BAR)));

  it('moves the shape, its solution and its interval with a slider', async () => {
    const page = await site.open('#/models/bar?length=1.5&loss=1');
    const before = await picture(page);
    expect(before.aspect).toBeCloseTo(1.5, 1);
    expect(before.ends.map(Math.sign)).toEqual([1, -1]);

    const slider = await page.getByRole('slider', { name: 'length' }).boundingBox();
    await page.mouse.move(slider.x + slider.width / 4, slider.y + slider.height / 2);
    await page.mouse.down();
    await page.mouse.move(slider.x + slider.width + 9, slider.y, { steps: 12 });
    await page.mouse.up();
    await setNumber(page, 'loss', '0.25');
    const after = await picture(page);
    expect(after.aspect).toBeCloseTo(3, 1);
    expect(after.height).toBe(before.height);

    const { outputs } = await site.client.solve(bar, { parameters: { length: 3, loss: 0.25 } });
    const [lower, upper] = await numbersIn(page.locator('.interval'));
    expect(lower).toBeLessThanOrEqual(outputs.peak.lower);
    expect(upper).toBeGreaterThanOrEqual(outputs.peak.upper);
    for (const end of [lower, upper]) expect(end).toBeCloseTo(barPeak(3, 0.25), 4);
    const [slope] = await numbersIn(page.locator('.gradient dd').first());
    expect(slope).toBeCloseTo(1 / Math.cosh(1.5) ** 2, 4);
    expect((await numbersIn(page.locator('.ticks span').last()))[0]).toBeCloseTo(upper, 2);

    expect((await runCurl(page)).outputs.peak.value).toBe(outputs.peak.value);
    await labelled(page, 'Route').selectOption('field');
    expect(Math.max(...(await runCurl(page)).mesh.points)).toBeCloseTo(3, 12);
    await labelled(page, 'Route').selectOption('sweep');
    expect((await runCurl(page)).results.at(-1).outputs.peak.value).toBeCloseTo(upper, 6);

    await page.waitForURL(/length=3&loss=0.25$/);
    await page.reload();
    expect(await labelled(page, 'loss, as a number').inputValue()).toBe('0.25');
  });

  it('closes the band as the basis grows', async () => {
    const page = await site.open('#/models/bar');
    const widths = [];
    for (const size of ['1', '2', '4']) {
      await page.getByRole('slider', { name: 'Basis size' }).fill(size);
      await settled(page);
      const [lower, upper] = await numbersIn(page.locator('.interval'));
      widths.push([upper - lower, ...(await numbersIn(page.locator('.widest')))]);
    }
    for (const k of [0, 1]) {
      expect(widths[1][k]).toBeLessThan(widths[0][k]);
      expect(widths[2][k]).toBeLessThan(widths[1][k] / 10);
    }
  });

  it('keeps the point while a number box is out of range', async () => {
    const page = await site.open('#/models/bar?length=2&loss=1');
    await retype(labelled(page, 'length, as a number'), '7');
    expect(await page.getByRole('alert').textContent()).toBe('Give a number from 1 to 3');
    await page.keyboard.press('Tab');
    await eventually(() => labelled(page, 'length, as a number').inputValue()).toBe('2');
  });

  it('optimizes under a constraint, and jumps to the result', async () => {
    const page = await site.open('#/optimize/bar', { expected: /status of 422/ });
    await labelled(page, 'Goal').selectOption('maximize');
    await labelled(page, 'Objective').fill('paek');
    await button(page, 'Optimize').click();
    expect(await page.getByRole('alert').textContent()).toMatch(/paek.*peak/);

    await labelled(page, 'Objective').fill('peak - 0.2 * length');
    await labelled(page, 'loss, fixed').check();
    await labelled(page, 'loss, start').fill('1');
    await button(page, 'Add a constraint').click();
    await labelled(page, 'Constraint 1, max').fill('0.8');
    await button(page, 'Optimize').click();
    await panel(page, 'Result').getByText('Converged').waitFor();
    expect(await page.locator('.verdict').textContent()).toBe('met, active');
    expect(await panel(page, 'Path').getByRole('img').count()).toBe(2);
    const { parameters } = await runCurl(page);
    expect(parameters.length).toBeCloseTo(Math.atanh(0.8), 3);

    await page.getByRole('link', { name: 'Show this design' }).click();
    expect(await labelled(page, 'length, as a number').inputValue()).toBe(
      String(parameters.length),
    );
    await settled(page);
    expect((await numbersIn(page.locator('.interval')))[1]).toBeCloseTo(0.8, 4);
    await page.getByRole('link', { name: 'Optimize' }).click();
    expect(await labelled(page, 'Constraint 1, max').inputValue()).toBe('0.8');
  });

  it('works by keyboard alone, in a narrow window', async () => {
    const page = await site.open('#/models/bar?length=2&loss=1', { width: 340 });
    const expectNoOverflow = async () => {
      await settled(page);
      expect(await overflow(page)).toBe(0);
    };
    const press = async (target, key) => {
      await tabTo(page, target);
      await page.keyboard.press(key);
    };
    await press(page.getByRole('slider', { name: 'length' }), 'ArrowRight');
    expect(await labelled(page, 'length, as a number').inputValue()).toBe('2.01');
    await expectNoOverflow();

    await press(page.getByRole('link', { name: 'Optimize' }), 'Enter');
    await press(labelled(page, 'Objective'), 'Enter');
    await page.getByText('Converged').waitFor();
    await press(button(page, 'Add a constraint'), 'Enter');
    await expectNoOverflow();
    await press(page.getByRole('link', { name: 'Show this design' }), 'Enter');
    await settled(page);
    await eventually(() =>
      labelled(page, 'loss, as a number').inputValue().then(Number),
    ).toBeCloseTo(10, 3);

    await press(page.getByRole('link', { name: 'Train' }), 'Enter');
    await tabTo(page, labelled(page, 'Problem document'));
    await tabTo(page, button(page, 'Train'));
    await expectNoOverflow();
  });

  it('turns a solid, by mouse and by keyboard', async () => {
    const solid = parse(BAR);
    solid.geometry.extrude = [{ thickness: 0.2, cells: 1 }];
    await site.train({ ...solid, name: 'solid', mesh: { size: 0.5 } });
    const page = await site.open('#/models/solid?length=3');
    const home = await picture(page);
    expect(home.ends.map(Math.sign)).toEqual([1, -1]);
    const canvas = page.locator('.viewport canvas');
    // Half a turn shows the back, where the hot end is on the right.
    for (let presses = 0; presses < 24; presses++) await canvas.press('ArrowLeft');
    await canvas.blur();
    expect((await picture(page)).ends.map(Math.sign)).toEqual([-1, 1]);
    await canvas.press('0');
    await canvas.blur();
    expect(await picture(page)).toEqual(home);

    const { x, y, height } = await canvas.boundingBox();
    await page.mouse.move(x + 20, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 20 + height / 2, y + 20);
    await page.mouse.up();
    await page.mouse.move(0, 0);
    expect((await picture(page)).ends.map(Math.sign)).toEqual([-1, 1]);
  });

  it('draws a flow with arrows, and marks an estimate apart from a proof', async () => {
    const example = new URL('../../../examples/bypass-1/problem.yaml', import.meta.url);
    const stokes = parse(readFileSync(example, 'utf8'));
    await site.train({
      ...stokes,
      mesh: { size: 0.5, grading: 1 },
      // The box is too wide for one cell to have a proof.
      training: { maxSize: 3, samples: 10 },
    });
    const page = await site.open('#/models/bar');
    const look = async () => {
      await settled(page);
      const badge = await page.locator('.badge').evaluate((element) => {
        const { borderTopStyle, borderTopColor } = getComputedStyle(element);
        return [element.textContent, borderTopStyle, borderTopColor];
      });
      return [...badge, (await page.locator('.interval').textContent()).split(' ')[0]];
    };
    const proof = await look();
    expect(proof).toEqual(['rigorous', 'solid', expect.any(String), 'guaranteed']);
    await labelled(page, 'Model').selectOption('bypass-1');
    await labelled(page, 'Arrows').waitFor();
    expect(await look()).toEqual([
      'estimate',
      'dashed',
      expect.not.stringContaining(proof[2]),
      'estimated',
    ]);

    const withArrows = await picture(page);
    await labelled(page, 'Arrows').uncheck();
    expect(withArrows.dark).toBeGreaterThan((await picture(page)).dark + 500);
    const sensitivities = stokes.parameters.map(({ name }) => `sensitivity.${name}`);
    const offered = await labelled(page, 'Field shown').locator('option').allTextContents();
    expect(offered.filter((name) => !name.startsWith('adjoint.'))).toEqual([
      'velocity',
      'pressure',
      ...sensitivities,
    ]);
    await labelled(page, 'Field shown').selectOption(sensitivities[0]);
    await page.locator('.colour-bar').getByText(sensitivities[0]).waitFor();
    await labelled(page, 'Field shown').selectOption('pressure');
    await page.locator('.colour-bar').getByText('pressure').waitFor();
  });

  it('shows names that hold markup as text', async () => {
    const markup = `<img src=x onerror="alert('1')"><b>bold</b>`;
    const { document, files } = springs();
    const id = await site.train(document, files);
    const [first] = Object.keys(document.outputs);

    // The server takes no such names, so its replies are altered on their way.
    const alter = (names) => {
      const [plain, marked] = names.map((name) => JSON.stringify(name));
      const send = window.fetch;
      window.fetch = async (request: Request) => {
        const body = (await request.clone().text()).replaceAll(marked, plain) || undefined;
        const response = await send(request, { body });
        if (!response.headers.get('content-type')?.includes('json')) return response;
        const json = JSON.parse((await response.text()).replaceAll(plain, marked));
        if (json.items?.[0]) json.items[0].name = names[1];
        return Response.json(json, { status: response.status });
      };
    };
    const prepare = (page) => page.addInitScript(alter, [first, markup]);
    const page = await site.open(`#/models/${id}`, { prepare });
    await settled(page);
    expect(await page.locator('.output h3').first().textContent()).toBe(markup);
    expect(await labelled(page, 'Model').locator('option').first().textContent()).toBe(markup);
    await eventually(() => page.title()).toBe(`${markup} · Ritz`);
    await labelled(page, 'Route').selectOption('sweep');
    // The name reaches the server whole, through the shell's quoting.
    expect((await runCurl(page)).detail).toContain(JSON.stringify(markup));
    await page.getByRole('link', { name: 'Optimize' }).click();
    expect(await page.locator('form code').textContent()).toContain(markup);
    expect(await page.locator('b, img[src=x]').count()).toBe(0);
  });

  it('says so while it waits, when the server is lost, and when a model is unknown', async () => {
    const held = [];
    const prepare = (page) => page.route(/\/(field|gradient)$/, (route) => void held.push(route));
    const page = await site.open('#/models/bar', { prepare, expected: /ERR_CONNECTION_REFUSED/ });
    await page.getByText('Loading the field…').waitFor();
    await eventually(() => held.length).toBe(2);
    for (const route of held) await route.abort('connectionrefused');
    await page.unrouteAll();
    for (const name of ['Field', 'Outputs']) {
      expect(await panel(page, name).getByRole('alert').textContent()).toMatch(/cannot reach/);
      await button(panel(page, name), 'Try again').click();
    }
    expect((await picture(page)).aspect).toBeCloseTo(1.5, 1);
    expect(await page.getByRole('alert').count()).toBe(0);

    await page.goto(`${site.url}/#/models/nowhere`);
    await page.getByText('This server has no model “nowhere”').waitFor();
  });
});
