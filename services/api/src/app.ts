import { Catalog, Uploads, type TaskQueue } from '@ritz/catalog';
import { toJson } from '@ritz/operations';
import type { Store } from '@ritz/storage';
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { Registry } from 'prom-client';
import { addGuard } from './access/guard.ts';
import { CatalogView } from './catalog-view.ts';
import type { Context } from './context.ts';
import { drainOnClose } from './draining.ts';
import { acceptJson } from './http/bodies.ts';
import { refuseConnection, refuseUnknownRoute, sendProblem } from './http/errors.ts';
import { requestNamer } from './http/request-id.ts';
import { compileValidator } from './http/validation.ts';
import { Jobs } from './jobs.ts';
import { LIMITS } from './limits.ts';
import { limitBodies } from './memory/bodies.ts';
import { limitReplies } from './memory/replies.ts';
import { addMetrics } from './metrics.ts';
import { ModelCache } from './model-cache.ts';
import { addOpenApi } from './openapi.ts';
import { addOverloadCheck } from './overload.ts';
import { DEFAULT_POLICY, type Policy } from './policy.ts';
import { Pool } from './pool/pool.ts';
import { aliasRoutes } from './routes/aliases.ts';
import { consoleRoutes } from './routes/console.ts';
import { exampleRoutes } from './routes/examples.ts';
import { healthRoutes } from './routes/health.ts';
import { importRoutes } from './routes/import.ts';
import { jobEventRoutes } from './routes/job-events.ts';
import { jobRoutes } from './routes/jobs.ts';
import { modelRoutes } from './routes/models.ts';
import { problemSchemaRoutes } from './routes/problem-schema.ts';
import { queryRoutes } from './routes/queries.ts';
import { studyRoutes } from './routes/studies.ts';
import { retrainRoutes, submissionRoutes } from './routes/submissions.ts';
import { verificationRoutes } from './routes/verifications.ts';
import { umbridgeRoutes } from './umbridge/routes.ts';
import { addNotifier } from './webhooks/notifier.ts';

export interface AppOptions {
  readonly store: Store;
  readonly queue: TaskQueue;
  readonly examplesFolder: string;
  /** The built console, which is served at `/`. */
  readonly consoleFolder?: string;
  /** The product's version, for the OpenAPI document. */
  readonly version: string;
  /** Each request is logged only if its level is `debug` or finer. */
  readonly logger: FastifyBaseLogger;
  /** The module built from pool/query-thread.ts. */
  readonly queryThreadEntry: URL;
  readonly policy?: Partial<Policy>;
  /** Where the API adds its metrics. /metrics serves all that is in it. */
  readonly registry?: Registry;
}

const ROUTES = [
  submissionRoutes,
  retrainRoutes,
  jobRoutes,
  jobEventRoutes,
  exampleRoutes,
  problemSchemaRoutes,
  modelRoutes,
  importRoutes,
  aliasRoutes,
  queryRoutes,
  verificationRoutes,
  studyRoutes,
  umbridgeRoutes,
  healthRoutes,
];

/** The API, not yet listening. It is the same in both modes: only the store and queue differ. */
export async function buildApp(options: AppOptions): Promise<FastifyInstance> {
  const { store, queue, examplesFolder, version, logger, registry = new Registry() } = options;
  const policy = { ...DEFAULT_POLICY, ...options.policy };
  const app = Fastify({
    // At `trace`, the multipart parser logs a request's headers, which hold its key.
    loggerInstance: logger.child({}, { redact: ['*.headers'] }),
    logController: new LogController({
      disableRequestLogging: !['debug', 'trace'].includes(logger.level),
    }),
    genReqId: requestNamer(),
    bodyLimit: LIMITS.query,
    requestTimeout: 1000 * LIMITS.requestSeconds,
    // Fastify's own 503 is no problem document, and a request that has arrived can be answered.
    return503OnClosing: false,
    frameworkErrors: sendProblem,
    clientErrorHandler: refuseConnection,
  });
  app.setValidatorCompiler(compileValidator);
  app.setSerializerCompiler(() => toJson);
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(refuseUnknownRoute);
  app.removeAllContentTypeParsers();
  acceptJson(app);

  const catalog = new Catalog(store, () => queue.announce());
  const view = new CatalogView(catalog, () => queue.revision());
  const models = new ModelCache(catalog, view, policy.cacheBytes);
  const jobs = new Jobs(queue, new Uploads(store), models, policy);
  const pool = new Pool(options.queryThreadEntry, policy.queryThreads, policy.querySeconds);
  app.addHook('onClose', () => pool.close());
  drainOnClose(app);

  addGuard(app, policy);
  addOverloadCheck(app);
  limitBodies(app);
  const replies = limitReplies(app);
  const context: Context = {
    store,
    queue,
    catalog,
    models,
    jobs,
    pool,
    replies,
    policy,
    examplesFolder,
  };
  await addOpenApi(app, version);
  addMetrics(app, context, registry);
  if (policy.webhooks) addNotifier(app, context, policy.webhooks);
  for (const routes of ROUTES) await app.register(routes, context);
  const { consoleFolder } = options;
  if (consoleFolder) await app.register(consoleRoutes, { ...context, consoleFolder });
  return app;
}
