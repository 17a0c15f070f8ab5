import type { AddressInfo } from 'node:net';
import { HOST } from './process.ts';
import { type S3Server, s3Server } from './s3-server.ts';

/** An S3 emulator in this process, which keeps its objects in memory. */
export async function startFakeS3(): Promise<S3Server> {
  const { buildApp } = await import('fauxqs');
  const app = buildApp({ logger: false });
  await app.listen({ host: HOST, port: 0 });
  return s3Server((app.server.address() as AddressInfo).port, async () => {
    await app.close();
  });
}
