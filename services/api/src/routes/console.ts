import serveFiles from '@fastify/static';
import type { FastifyPluginAsync } from 'fastify';
import { grantAccess } from '../access/guard.ts';
import type { Context } from '../context.ts';

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    // The editor draws its marks of errors as inline images.
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'x-content-type-options': 'nosniff',
};

const hidden = { schema: { hide: true } };

/** The console's page and files. They hold nothing of the server's, so they need no key. */
export const consoleRoutes: FastifyPluginAsync<Context & { consoleFolder: string }> = async (
  app,
  { consoleFolder, examplesFolder, policy },
) => {
  grantAccess(app, 'public');
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers(HEADERS);
  });
  await app.register(serveFiles, { root: consoleFolder, prefix: '/console/', index: false });
  await app.register(serveFiles, {
    root: examplesFolder,
    prefix: '/console/examples/',
    index: false,
    decorateReply: false,
  });
  app.get('/', hidden, (_request, reply) => reply.sendFile('index.html'));
  app.get('/console/server.json', hidden, () => ({
    needsKey: policy.keys.length > 0,
    querySeconds: policy.querySeconds,
  }));
};
