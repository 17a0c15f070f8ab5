export { serveMetrics } from './metrics-server.ts';
export type { JobPolicy } from './policy.ts';
export { startWorker } from './worker.ts';
