import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import Type from 'typebox';
import type { Context } from './context.ts';
import { errors } from './schemas/responses.ts';

const SECONDS_BUCKETS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.01, 0.05, 0.25, 1, 5, 30];
/** A scrape must not time out over a queue that is silent. */
const QUEUE_MILLISECONDS = 1000;

const schema = {
  operationId: 'getMetrics',
  summary: 'Metrics for Prometheus',
  tags: ['service'],
  response: {
    200: { description: 'The metrics.', content: { 'text/plain': { schema: Type.String() } } },
    ...errors,
  },
};

/** Times every route added after it, and serves `registry` at /metrics. */
export function addMetrics(app: FastifyInstance, context: Context, registry: Registry): void {
  const durations = new Histogram({
    name: 'ritz_http_request_duration_seconds',
    help: 'Time from request to reply.',
    labelNames: ['method', 'route', 'status'],
    buckets: SECONDS_BUCKETS,
    registers: [registry],
  });
  app.addHook('onResponse', ({ method, routeOptions }, reply, done) => {
    const labels = { method, route: routeOptions.url ?? 'unknown', status: reply.statusCode };
    durations.observe(labels, reply.elapsedTime / 1000);
    done();
  });

  addReadings(context, registry);
  app.get('/metrics', { schema, config: { access: 'query' } }, async (_request, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
}

type Readings = Readonly<Record<string, number>>;

/** The metrics that are read off other parts at each scrape. */
function addReadings({ queue, models, pool }: Context, registry: Registry): void {
  const add = (
    Metric: typeof Counter | typeof Gauge,
    [name, label, help]: readonly string[],
    read: () => Readings | Promise<Readings>,
  ): void => {
    const collect = async (): Promise<void> => {
      const readings = await read();
      metric.reset();
      for (const [key, value] of Object.entries(readings)) metric.inc({ [label]: key }, value);
    };
    const metric = new Metric({ name, help, labelNames: [label], registers: [registry], collect });
  };
  const cache = (count: 'bytes' | 'hits' | 'loads') => (): Readings => ({
    model: models.counts.model[count],
    field: models.counts.field[count],
  });

  add(Gauge, ['ritz_jobs', 'state', 'Jobs that wait or run; absent while the queue is lost.'], () =>
    Promise.race([queue.counts().catch(() => ({})), sleep(QUEUE_MILLISECONDS, {}, { ref: false })]),
  );
  add(Gauge, ['ritz_thread_requests', 'state', 'Long requests in hand.'], () => pool.counts);
  add(Gauge, ['ritz_model_cache_bytes', 'part', 'The size of what is loaded.'], cache('bytes'));
  add(Counter, ['ritz_model_cache_hits_total', 'part', 'Uses from memory.'], cache('hits'));
  add(Counter, ['ritz_model_cache_loads_total', 'part', 'Reads from the store.'], cache('loads'));
}
