import type { AddressInfo } from 'node:net';
import { listenError } from '@ritz/errors';
import { buildApp, type AppOptions } from './app.ts';

export interface Server {
  readonly url: string;
  /** Stops listening, and waits for the requests in hand. The store and the queue stay open. */
  close(): Promise<void>;
}

/** Serves the API. Port 0 takes a free one. */
export async function startServer(
  options: AppOptions,
  { host, port }: { host: string; port: number },
): Promise<Server> {
  const app = await buildApp(options);
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    throw listenError(host, port, error);
  }
  const bound = app.server.address() as AddressInfo;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${bound.port}`,
    close: () => app.close(),
  };
}
