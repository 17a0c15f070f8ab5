import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { listenError } from '@ritz/errors';
import type { Registry } from 'prom-client';

/** Serves /metrics and /healthz for a process that has no API. Port 0 takes a free one. */
export async function serveMetrics(
  registry: Registry,
  { host, port }: { host: string; port: number },
): Promise<{ url: string; close(): Promise<void> }> {
  const server = createServer(({ url }, response) => {
    const send = (status: number, type: string, body: string): void =>
      void response.writeHead(status, { 'content-type': type }).end(body);
    if (url === '/healthz') return send(200, 'application/json', '{"status":"ok"}');
    if (url !== '/metrics') return send(404, 'text/plain', 'a worker has /metrics and /healthz\n');
    registry.metrics().then(
      (text) => send(200, registry.contentType, text),
      (error: Error) => send(500, 'text/plain', error.message),
    );
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw listenError(host, port, error);
  });
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${bound.port}`,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
