import { describe, expect, it } from 'vitest';
import { redisAvailable } from '../../../test/servers/redis.ts';
import {
  addFiles,
  answering,
  BAR,
  barPeak,
  button,
  browserAvailable,
  eventually,
  labelled,
  numbersIn,
  overflow,
  panel,
  setNumber,
  settled,
  useConsole,
} from './browser.ts';

const LABELLED = BAR.replace(
  'max: 3 }',
  'max: 3, unit: m, default: 2, description: End to end }',
).replace('over: hot }', 'over: hot, unit: K, description: The hot end }');
const rows = (page) => panel(page, 'Models').getByRole('row');
const link = (page, name) => page.getByRole('link', { name, exact: true });

describe.skipIf(!browserAvailable || !redisAvailable)(
  'models and jobs in the console, distributed',
  () => {
    const site = useConsole({ distributed: true });

    it('finds, compares, aliases and deletes versions', async () => {
      const old = await site.train(LABELLED);
      await site.train(LABELLED.replace('flux: 1', 'flux: 3'));
      await site.train(BAR.replace('name: bar', 'name: rod'));
      const page = await site.open('#/catalog', { expected: /status of 409/ });
      await eventually(() => rows(page).count()).toBe(3);
      await labelled(page, 'Search').fill('BAR');
      await eventually(() => rows(page).count()).toBe(2);
      await rows(page).last().getByRole('link').click();
      await panel(page, 'Model details').getByText(old).waitFor();
      expect(await panel(page, 'Model details').textContent()).toMatch(
        /length from 1 to 3 m End to end.*peak \(K\) The hot end/,
      );

      await labelled(page, 'Compare with').selectOption({ label: 'bar' });
      await setNumber(panel(page, 'Compare'), 'loss', '1');
      const difference = panel(page, 'Compare').locator('tbody td').last();
      await eventually(async () => (await numbersIn(difference))[0]).toBeCloseTo(
        2 * barPeak(2, 1),
        3,
      );
      expect(await difference.textContent()).toMatch(/ K$/);

      await labelled(page, 'Alias').fill('live');
      await button(page, 'Point it here').click();
      await rows(page).last().getByText('live').waitFor();
      expect((await site.client.getModel('live')).id).toBe(old);
      await Promise.all([answering(page, true), button(page, 'Delete').click()]);
      expect(await page.getByRole('alert').textContent()).toMatch(/alias "live" means it/);
      await Promise.all([answering(page, true), button(page, 'Delete live').click()]);
      await button(page, 'Delete live').waitFor({ state: 'detached' });
      await Promise.all([answering(page, false), button(page, 'Delete').click()]);
      expect(await site.client.listModels({ name: 'bar' })).toHaveLength(2);
      await Promise.all([answering(page, true), button(page, 'Delete').click()]);
      await eventually(() => rows(page).count()).toBe(1);
    });

    it('verifies and retrains a model, lists those jobs, and opens its document', async () => {
      const page = await site.open('#/catalog/bar');
      await button(page, 'Verify').click();
      await page.getByText('Every error is within its bound, at 10 points.').waitFor();
      await link(page, 'Models').click();
      await labelled(page, 'Tolerance').fill('0.01');
      await button(page, 'Retrain').dblclick();
      await link(page, 'Explore bar').and(panel(page, 'Training').locator('a')).waitFor();
      const versions = await site.client.listModels({ name: 'bar' });
      expect(versions.map(({ training }) => training.tolerance)).toEqual([0.01, 1e-6]);
      await eventually(async () =>
        (await panel(page, 'Jobs').getByRole('row').allTextContents()).slice(0, 2),
      ).toEqual([
        expect.stringMatching(/^train barsucceeded/),
        expect.stringMatching(/^verify barsucceeded/),
      ]);
      await link(page, 'Models').click();
      await link(page, 'Edit its document').click();
      await labelled(page, 'Problem document').getByText('End to end').waitFor();
    });

    it('downloads a model without its source, imports that, and shows its units', async () => {
      const page = await site.open('#/catalog/bar', { expected: /status of 422/ });
      const { bytes } = await site.download(page, 'Download without source');
      await addFiles(page, { 'notes.txt': 'no model' });
      expect(await page.getByRole('alert').textContent()).toMatch(
        /not a Ritz model file. Choose a .ritz file/,
      );
      await addFiles(page, { 'bar.ritz': bytes });
      await page.getByText('Left out').waitFor();
      await link(page, 'Explore bar').click();
      await page.getByText('so it has no field to show').waitFor();
      await settled(page);
      expect(await labelled(page, 'length, as a number').inputValue()).toBe('2');
      expect(await panel(page, 'Parameters').textContent()).toMatch(/length m.*End to end/);
      expect(await page.locator('.output').textContent()).toMatch(/ KThe hot end.* K per m/);
      expect(await page.locator('.widest').textContent()).toMatch(/ K$/);
    });

    it("shows a problem's warning in its job, with its model, and beside its answers", async () => {
      const problem = BAR.replace('name: bar', 'name: held').replace(
        'value: 0',
        'transfer: 1e30, ambient: 20',
      );
      const job = await site.client.waitForJob(await site.client.submitJob({ problem }));
      const page = await site.open(`#/jobs/${job.id}`);
      const warned = (within) =>
        within.getByRole('list', { name: 'Warnings' }).getByText('huge "transfer"').waitFor();
      await warned(panel(page, 'Training'));
      await link(page, 'Explore held').click();
      await panel(page, 'Outputs').waitFor();
      await warned(page);
      await link(page, 'Models').click();
      await warned(panel(page, 'Model details'));
    });

    it('takes a model that was deleted elsewhere out of the menu', async () => {
      const page = await site.open('#/models/rod', { expected: /status of 404/ });
      await settled(page);
      await site.client.deleteModel('rod');
      await setNumber(page, 'length', '2.5');
      await page.getByText('No such model').waitFor();
      expect(
        (await labelled(page, 'Model').locator('option').allTextContents()).join(),
      ).not.toContain('rod');
    });

    it('fits a phone, with no number broken over two lines', async () => {
      const page = await site.open('#/catalog', { width: 340 });
      await labelled(page, 'Compare with').selectOption({ index: 2 });
      await panel(page, 'Compare').locator('.value').first().waitFor();
      const headings = await panel(page, 'Compare')
        .locator('tbody td')
        .evaluateAll((all) => all.map((cell) => getComputedStyle(cell, '::before').content));
      expect(headings.join()).toMatch(/^"This one.*"The other.*"Difference|attr\(data-column/);
      for (const view of ['Models', 'Jobs', 'Explore']) {
        await link(page, view).click();
        await link(page, view).and(page.locator('[aria-current=page]')).waitFor();
        await settled(page);
        expect(await overflow(page), view).toBe(0);
        // Chromium may give several boxes on one line, so lines are told apart by their tops.
        const lines = await page
          .locator('.value:visible, .bound:visible, nav a')
          .evaluateAll((all) =>
            all.map((one) => new Set([...one.getClientRects()].map(({ top }) => top)).size),
          );
        expect(Math.max(...lines), view).toBe(1);
      }
    });
  },
);
