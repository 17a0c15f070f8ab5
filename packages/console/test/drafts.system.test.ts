import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { endlessSprings } from '../../../test/support/springs.ts';
import {
  addFiles,
  answering,
  BAR,
  button,
  browserAvailable,
  eventually,
  labelled,
  panel,
  settled,
  useConsole,
  writeDocument,
} from './browser.ts';

const BLOCK = readFileSync(
  new URL('../../../examples/thermal-block/problem.yaml', import.meta.url),
  'utf8',
);
/** k u = f, with one unknown. */
const SPRING = {
  'spring.yaml': `version: 1
name: spring
parameters: [{ name: k, min: 1, max: 2 }]
system:
  operator: [{ coefficient: k, matrix: a.mtx }]
  load: [{ coefficient: 1, vector: f.txt }]
outputs: { u: { linear: [{ coefficient: 1, vector: f.txt }] } }
`,
  'a.mtx': '%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 2\n2 2 2\n1 2 -1\n2 1 -1\n',
};
const files = (page) => page.locator('.files').allTextContents().then(String);
const editor = (page) => labelled(page, 'Problem document');
const fault = (page) => panel(page, 'Problem').getByRole('alert');

describe.skipIf(!browserAvailable)('drafts in the console', () => {
  const key = 'k'.repeat(32);
  const site = useConsole({ env: { RITZ_API_KEYS: key }, key });
  const enter = async (page) => {
    await labelled(page, 'API key').fill(key);
    await page.keyboard.press('Enter');
  };
  const open = async (place, options?) => {
    const page = await site.open(place, options);
    await enter(page);
    await settled(page);
    return page;
  };

  it("never lets an example's file stand in for the reader's, or the reverse", async () => {
    const page = await open('#/train');
    await labelled(page, 'Start from').selectOption('thermal-block');
    await eventually(() => files(page)).toMatch(/^The files of thermal-block/);
    await writeDocument(page, BLOCK.replace('name: thermal-block', 'name: mine'));
    await page.getByText('would be trained on the files of the example').waitFor();
    await addFiles(page, { 'a1.mtx.gz': 'mine' });
    await eventually(() => fault(page).textContent()).toMatch(/needs the file "a2.mtx.gz"/);

    const [question] = await Promise.all([
      answering(page, false),
      labelled(page, 'Start from').selectOption('thermal-block'),
    ]);
    expect(question).toMatch(/^Replace your draft/);
    expect(await labelled(page, 'Start from').inputValue()).toBe('your draft');
    await Promise.all([
      answering(page, true),
      labelled(page, 'Start from').selectOption('thermal-block'),
    ]);
    await eventually(() => files(page)).toMatch(/^The files of thermal-block/);
    expect(await files(page)).not.toContain('0.004 kB');
  });

  it('keeps files as they were chosen, over a reload and a forgotten key, and trains once', async () => {
    const path = join(await temporaryFolder(), 'f.txt');
    await writeFile(path, '1\n1\n');
    const page = await open('#/train');
    await addFiles(page, SPRING);
    await eventually(() => fault(page).textContent()).toMatch(
      /needs the file "f.txt", which has not been added/,
    );
    await page.locator('[type=file]').setInputFiles(path);
    await eventually(() => files(page)).toContain('f.txt');
    await writeFile(path, 'changed since');
    await page.reload();
    await button(page, 'Forget key').click();
    await enter(page);
    await button(page, 'Train').dblclick({ delay: 30 });
    await page.getByRole('link', { name: 'Explore spring' }).click();
    expect(await site.client.listJobs()).toHaveLength(1);
    expect(
      (await site.client.solve('spring', { parameters: { k: 1 } })).outputs.u.value,
    ).toBeCloseTo(2, 10);

    await page.getByRole('link', { name: 'Optimize' }).click();
    await labelled(page, 'Objective').fill('u + k');
    await page.reload();
    expect(await labelled(page, 'Objective').inputValue()).toBe('u + k');
  });

  it('takes a dropped mesh as a file, and keeps a faulty line in view', async () => {
    const page = await open('#/train');
    await writeDocument(page, `${'# a remark\n'.repeat(60)}${BAR}stray: 1`);
    await fault(page).waitFor();
    const mark = page.locator('.cm-lintRange-error').first();
    await eventually(async () => {
      const [line, box] = [await mark.boundingBox(), await page.locator('.editor').boundingBox()];
      return line.y + line.height <= box.y + box.height;
    }).toBe(true);
    await editor(page).evaluate((element) => {
      const event = new Event('drop', { bubbles: true, cancelable: true, composed: true });
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['$MeshFormat'], 'part.msh'));
      element.dispatchEvent(Object.assign(event, { dataTransfer }));
    });
    await eventually(() => files(page)).toContain('part.msh');
    expect(await editor(page).textContent()).not.toContain('$MeshFormat');
  });

  it('cancels at the second try, and asks for a key that has been replaced', async () => {
    const { document, files } = endlessSprings();
    const { id } = await site.client.submitJob({ problem: document, files });
    const page = await open(`#/jobs/${id}`, { expected: /ERR_FAILED|status of 401/ });
    await page.route(/v1\/jobs\/./, (route) =>
      route.request().method() === 'DELETE' ? route.abort() : route.continue(),
    );
    await button(page, 'Cancel').click();
    await button(page, 'Try again').waitFor();
    await page.unrouteAll();
    await button(page, 'Try again').click();
    await page.getByText('The job was cancelled.').waitFor();

    await page.route(/v1\//, (route) =>
      route.continue({ headers: { authorization: 'Bearer old' } }),
    );
    await page.getByText('The server does not know this key.').waitFor();
    await page.unrouteAll();
    await enter(page);
    await page.getByText('The job was cancelled.').waitFor();
  });
});
