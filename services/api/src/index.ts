export { isLoopback } from './access/hosts.ts';
export type { ApiKey } from './access/keys.ts';
export { buildApp } from './app.ts';
export type { Policy } from './policy.ts';
export { startServer, type Server } from './server.ts';
