import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { endlessSprings } from '../../../test/support/springs.ts';
import { SQUARE, writeGmsh } from '../../mesh/test/gmsh-files.ts';
import { PLATE } from '../../mesh/test/inp-files.ts';
import {
  addFiles,
  BAR,
  barPeak,
  button,
  browserAvailable,
  eventually,
  labelled,
  numbersIn,
  panel,
  picture,
  runCurl,
  setNumber,
  settled,
  useConsole,
  writeDocument,
} from './browser.ts';

const fault = (page) => panel(page, 'Problem').getByRole('alert');
const marked = (page) =>
  page
    .locator('.cm-lintRange-error')
    .allTextContents()
    .then((parts) => parts.join(''));

describe.skipIf(!browserAvailable)('training in the console', () => {
  const site = useConsole();

  it('leads from an empty server through a document and its preview to a model', async () => {
    const page = await site.open('');
    await page.getByRole('link', { name: 'Train a model' }).click();
    await writeDocument(page, BAR.replace('reaction: loss', 'reaction: los'));
    expect(await fault(page).textContent()).toMatch(/Line 13: physics.reaction: .*"loss"/);
    await eventually(() => marked(page)).toBe('reaction: los');
    await button(page, 'Go to line 13').click();
    await page.keyboard.press('End');
    await page.keyboard.type('s');

    for (const length of [1, 3]) {
      await setNumber(page, 'length', String(length));
      expect((await picture(page)).aspect).toBeCloseTo(length, 1);
    }
    expect(await fault(page).count()).toBe(0);
    expect(await page.locator('.legend').textContent()).toMatch(/^metal(hotcold|coldhot)/);
    expect(await site.client.listJobs()).toEqual([]);

    await page.reload();
    await button(page, 'Train').click();
    await page.getByRole('link', { name: 'Explore bar' }).click();
    await setNumber(panel(page, 'Parameters'), 'length', '2');
    await setNumber(panel(page, 'Parameters'), 'loss', '1');
    await settled(page);
    expect((await numbersIn(page.locator('.interval')))[0]).toBeCloseTo(barPeak(2, 1), 4);
  });

  it('previews every example that has a shape', async () => {
    const page = await site.open('#/train');
    for (const { name, document } of await site.client.listExamples()) {
      await labelled(page, 'Start from').selectOption(name);
      await labelled(page, 'Problem document').getByText(`name: ${name}`).waitFor();
      await settled(page);
      expect(await page.getByRole('alert').allTextContents(), name).toEqual([]);
      const sliders = await page.locator('.preview label').allTextContents();
      expect(sliders).toEqual(document.system ? [] : document.parameters.map(({ name }) => name));
    }
  });

  it('trains an example of matrices, as it is and edited', async () => {
    const page = await site.open('#/train');
    await labelled(page, 'Start from').selectOption('thermal-block');
    await page.locator('.files').getByText('a1.mtx.gz').waitFor();
    const job = await runCurl(page);
    await site.client.cancelJob(job.id);

    await labelled(page, 'Problem document').press('ControlOrMeta+End');
    await page.keyboard.insertText('training: { maxSize: 3, samples: 20 }\n');
    await button(page, 'Train').click();
    await page.getByRole('link', { name: 'Explore thermal-block' }).click();
    await panel(page, 'Basis').getByText('3 of 3').waitFor();
    await panel(page, 'Field')
      .getByRole('img', { name: /order of the unknowns/ })
      .waitFor();
  });

  it('asks for the file that a mesh includes, and then shows the mesh', async () => {
    const text = stringify({
      version: 1,
      name: 'deck',
      parameters: [{ name: 'k', min: 1, max: 2 }],
      mesh: { file: 'job.inp' },
      physics: { type: 'diffusion', reaction: 'k' },
    });
    const page = await site.open('#/train');
    await addFiles(page, { 'deck.yaml': text, 'job.inp': gzipSync('*INCLUDE, INPUT=all.msh') });
    await eventually(() => fault(page).textContent()).toMatch(/mesh needs the file "all.msh"/);
    await addFiles(page, { 'all.msh': PLATE });
    await page.locator('.legend').getByText('SLOPE').waitFor();
  });

  it('reads a mesh file, and puts what only training finds at its line', async () => {
    const name = `it's a, "square".msh.gz`;
    const text = stringify({
      version: 1,
      name: 'square',
      parameters: [{ name: 'k', min: 1, max: 2 }],
      mesh: { file: 'square.msh.gz' },
      physics: { type: 'diffusion', diffusion: 'k', boundaries: { 'left wal': { value: 0 } } },
      outputs: { total: { integral: 'u' } },
    });
    const page = await site.open('#/train');
    await addFiles(page, {
      'square.yaml': Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    });
    expect(await fault(page).textContent()).toMatch(/needs the file "square.msh.gz"/);
    await eventually(() => marked(page)).toBe('file: square.msh.gz');

    const mesh = gzipSync(writeGmsh(SQUARE, { version: 4.1, binary: true }));
    await addFiles(page, { 'square.msh.gz': mesh.subarray(0, 60) });
    await eventually(() => fault(page).textContent()).toMatch(
      /square.msh.gz: the gzip data is truncated/,
    );
    await addFiles(page, { 'square.msh.gz': mesh, [name]: 'spare' });
    await page.locator('.legend').getByText('left wall').waitFor();
    expect((await picture(page)).aspect).toBeCloseTo(1, 1);

    await button(page, 'Train').click();
    await page.getByText('The job has failed.').waitFor();
    await eventually(() => marked(page)).toBe('left wal:');

    const cwd = await temporaryFolder();
    await writeDocument(
      page,
      text.replace('left wal', 'left wall').replace('diffusion: k', 'diffusion: k\n  source: 1'),
    );
    const saved = await site.download(page, 'Save problem.yaml');
    await writeFile(join(cwd, saved.name), saved.bytes);
    await writeFile(join(cwd, 'square.msh.gz'), mesh);
    await writeFile(join(cwd, name), 'spare');
    const { model } = await site.client.waitForJob(await runCurl(page, { cwd }));
    expect((await site.client.getModel(model)).name).toBe('square');
  });

  it('plots the convergence as it happens, finds the job after a reload, and cancels', async () => {
    const { document, files } = endlessSprings();
    const flat = Object.entries(files).map(([name, text]) => [name.split('/').at(-1), text]);
    const page = await site.open('#/train');
    await addFiles(page, { 'endless.json': JSON.stringify(document), ...Object.fromEntries(flat) });
    await labelled(page, 'Problem document').getByText('endless').waitFor();
    await button(page, 'Train').click();
    const plot = panel(page, 'Training').getByRole('img');
    const steps = async () => Number(/\d+/.exec(await plot.getAttribute('aria-label'))[0]);
    await eventually(steps).toBeGreaterThan(await steps());

    page.on('dialog', (dialog) => dialog.accept());
    await page.reload();
    await button(page, 'Cancel').click();
    await page.getByText('The job was cancelled.').waitFor();
    expect((await site.client.listJobs())[0].state).toBe('cancelled');
  });
});

describe.skipIf(!browserAvailable)('the console, on a server with keys', () => {
  const [trainKey, queryKey] = ['t'.repeat(32), 'q'.repeat(32)];
  const site = useConsole({
    env: { RITZ_API_KEYS: `${trainKey},query:${queryKey}` },
    key: trainKey,
  });
  const enter = async (page, key) => {
    await labelled(page, 'API key').fill(key);
    await page.keyboard.press('Enter');
  };

  it('follows a first job to its model, with the key out of sight', async () => {
    const { document, files } = endlessSprings();
    const blocker = await site.client.submitJob({ problem: document, files });
    await site.client.submitJob({ problem: BAR });
    const page = await site.open('');
    await enter(page, queryKey);
    await page.getByText('Waiting for a worker…').waitFor();
    await site.client.cancelJob(blocker.id);
    await page.getByRole('slider', { name: 'length' }).waitFor();
    expect((await picture(page)).aspect).toBeCloseTo(1.5, 1);

    expect((await page.content()) + page.url()).not.toContain(queryKey);
    const env = { ...process.env, RITZ_API_KEY: queryKey };
    expect((await runCurl(page, { env })).guarantee).toBe('rigorous');
    await page.reload();
    await button(page, 'Forget key').click();
    await labelled(page, 'API key').waitFor();
    await page.reload();
    await labelled(page, 'API key').waitFor();
  });

  it('refuses a wrong key, and trains only with a key that may', async () => {
    const page = await site.open('#/train', { expected: /status of 40[13]/ });
    await enter(page, 'wrong');
    await page.getByText('The server does not know this key.').waitFor();
    await enter(page, queryKey);
    await writeDocument(page, BAR.replace('name: bar', 'name: keyed'));
    await button(page, 'Train').click();
    expect(await fault(page).textContent()).toMatch(/This key may only query/);

    await button(page, 'Forget key').click();
    await enter(page, trainKey);
    await button(page, 'Train').click();
    await page.getByRole('link', { name: 'Explore keyed' }).waitFor();
  });
});
