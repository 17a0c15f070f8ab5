import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import Type from 'typebox';
import type { Context } from './context.ts';
import { errors } from './schemas/responses.ts';

const SECONDS_BUCKETS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.01, 0.05, 0.25, 1, 5, 30];

/** Times every route added after it, and serves /metrics. */
export function addMetrics(app: FastifyInstance, { queue, models }: Context): void {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  const durations = new Histogram({
    name: 'ritz_http_request_duration_seconds',
    help: 'Time from request to reply.',
    labelNames: ['method', 'route', 'status'],
    buckets: SECONDS_BUCKETS,
    registers,
  });
  const jobs = new Gauge({
    name: 'ritz_jobs',
    help: 'Jobs that wait or run; absent while the queue cannot be reached.',
    labelNames: ['state'],
    registers,
  });
  const cacheBytes = new Gauge({
    name: 'ritz_model_cache_bytes',
    help: 'The size of the loaded models.',
    registers,
  });

  app.addHook('onResponse', ({ method, routeOptions }, reply, done) => {
    const labels = { method, route: routeOptions.url ?? 'unknown', status: reply.statusCode };
    durations.observe(labels, reply.elapsedTime / 1000);
    done();
  });

  const schema = {
    operationId: 'getMetrics',
    summary: 'Metrics for Prometheus',
    tags: ['service'],
    response: {
      200: { description: 'The metrics.', content: { 'text/plain': { schema: Type.String() } } },
      ...errors,
    },
  };
  app.get('/metrics', { schema }, async (_request, reply) => {
    const counts = await queue.counts().catch(() => ({}));
    jobs.reset();
    for (const [state, count] of Object.entries<number>(counts)) jobs.set({ state }, count);
    cacheBytes.set(models.bytes);
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}
