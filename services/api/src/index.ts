export { isLoopback } from './access/hosts.ts';
export type { ApiKey } from './access/keys.ts';
export { buildApp, type AppOptions } from './app.ts';
export type { ProblemDetails } from './http/problem.ts';
export type { Policy } from './policy.ts';
export type { JobReply } from './schemas/job.ts';
export type { Page } from './schemas/page.ts';
export { startServer, type Server } from './server.ts';
