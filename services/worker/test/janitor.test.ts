import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { Catalog, Uploads } from '@ritz/catalog';
import { LocalQueue } from '@ritz/jobs';
import { FolderStore } from '@ritz/storage';
import { expect, it, onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { springs } from '../../../test/support/springs.ts';
import { Janitor } from '../src/janitor.ts';
import { trainModel } from '../../../packages/training/src/model-files.ts';

it("removes old jobs and idle uploads, and leaves a model's own inputs", async () => {
  const folder = await temporaryFolder();
  const queue = await LocalQueue.open(join(folder, 'jobs'));
  onTestFinished(() => queue.close());
  const store = new FolderStore(join(folder, 'store'));
  const [catalog, uploads] = [new Catalog(store), new Uploads(store)];
  const { source } = springs({ unknowns: 3 });
  const model = await catalog.add(trainModel(source, () => {}));
  const [waiting, finished, arriving, orphan] = Array.from({ length: 4 }, () => randomUUID());
  for (const id of [waiting, finished, arriving]) await uploads.put(id, source.files);
  await uploads.putCheckpoint(orphan, new Uint8Array(1));
  for (const id of [waiting, finished]) await queue.submit(id, {});
  await queue.cancel(finished);
  for (const id of [waiting, finished]) await uploads.putAnswer(id, new Uint8Array(1));

  const janitor = new Janitor(queue, uploads, 3600);
  expect(await janitor.sweep()).toEqual({ jobs: 0, uploads: 1 });
  expect(await uploads.answered()).toEqual([waiting, finished].sort());
  await queue.submit(arriving, {});
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_601_000);
  onTestFinished(() => clock.mockRestore());
  expect(await janitor.sweep()).toEqual({ jobs: 1, uploads: 1 });

  expect(await uploads.answered()).toEqual([waiting]);
  expect(await uploads.jobs()).toEqual([waiting, arriving].sort());
  expect((await queue.list({ limit: 9 })).items.map(({ id }) => id)).toEqual([arriving, waiting]);
  const { files } = await (await catalog.open(model.id)).readSource();
  expect([...files.keys()]).toEqual([...source.files.keys()]);
});
