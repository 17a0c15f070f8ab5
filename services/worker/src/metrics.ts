import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '@ritz/input';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

const SECONDS_BUCKETS = [0.25, 1, 4, 15, 60, 240, 900, 3600, 14_400];

export class JobMetrics {
  readonly durations: Histogram<'kind' | 'outcome'>;
  readonly busy: Gauge;
  readonly checkpoints: Counter<'action'>;

  constructor(registry: Registry) {
    const registers = [registry];
    this.durations = new Histogram({
      name: 'ritz_job_run_duration_seconds',
      help: 'The time of each run of a job.',
      labelNames: ['kind', 'outcome'],
      buckets: SECONDS_BUCKETS,
      registers,
    });
    this.busy = new Gauge({ name: 'ritz_worker_busy', help: '1 during a job.', registers });
    this.checkpoints = new Counter({
      name: 'ritz_checkpoints_total',
      help: 'Checkpoints of training that were saved or loaded.',
      labelNames: ['action'],
      registers,
    });
  }
}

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
  await once(server.listen(port, host), 'listening').catch((error: Error) => {
    throw new InputError(`cannot listen on ${host}:${port}: ${error.message}`);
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
