export { buildApp, type AppOptions } from './app.ts';
export type { ProblemDetails } from './http/problem.ts';
export type { JobReply } from './schemas/job.ts';
export type { Page } from './schemas/page.ts';
export { startServer, type Server } from './server.ts';
