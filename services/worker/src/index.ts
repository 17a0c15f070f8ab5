export { serveMetrics } from './metrics.ts';
export type { JobPolicy } from './policy.ts';
export { startWorker, type WorkerOptions } from './worker.ts';
