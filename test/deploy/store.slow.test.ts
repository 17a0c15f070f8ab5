import { S3Store } from '@ritz/storage';
import { expect, it, onTestFinished } from 'vitest';
import { seaweedAvailable, startSeaweed } from '../servers/seaweedfs.ts';

// Compose kills a SeaweedFS that is slow to stop. After a restart, its S3 port answers long before
// it takes writes, for longer than the store's own tries last.
it.skipIf(!seaweedAvailable)(
  "compose's store takes a write as soon as it is healthy, and keeps it when killed",
  async () => {
    const server = await startSeaweed();
    onTestFinished(() => server.stop());
    const store = new S3Store(server);
    onTestFinished(() => store.close());
    const bytes = Uint8Array.from({ length: 100_000 }, (_, k) => k % 251);

    await store.put('before', bytes);
    await server.restart();
    await store.put('after', bytes);
    for (const key of ['before', 'after']) expect(await store.get(key)).toEqual(bytes);
  },
);
