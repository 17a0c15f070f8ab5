import type { FastifyInstance, FastifyRequest } from 'fastify';
import { LIMITS } from '../limits.ts';
import { Budget, whenOver } from './budget.ts';

/**
 * Limits the memory that large request bodies take. A body counts by the bytes that have arrived,
 * so a client that announces much and then stalls keeps no one else out.
 */
export function limitBodies(app: FastifyInstance): void {
  const budget = new Budget(LIMITS.bodies, 'other large bodies');
  app.addHook('onRequest', (request, reply, done) => {
    if (!mayBeLarge(request)) return done();
    const { raw } = request;
    if (raw.headers['content-length'] !== undefined) budget.checkRoom();
    const share = budget.share();
    let uncounted = 0;
    const count = ({ length }: Buffer): void => {
      if ((uncounted += length) <= LIMITS.query) return;
      try {
        share.add(uncounted);
        uncounted = 0;
      } catch (error) {
        // Whichever parser reads the body stops, and refuses the request with this error.
        raw.off('data', count).emit('error', error);
      }
    };
    // The body stays paused until its parser is listening too.
    raw.pause().on('data', count);
    raw.on('error', () => {});
    whenOver(reply.raw, () => {
      raw.off('data', count);
      share.release();
    });
    reply.raw.setTimeout(1000 * LIMITS.stalledSeconds);
    raw.once('end', () => reply.sent || reply.raw.setTimeout(0));
    done();
  });
}

/** Whether a body may come to more than a query's. One that is over its route's limit is not read. */
function mayBeLarge(request: FastifyRequest): boolean {
  const { 'content-length': length, 'transfer-encoding': chunked } = request.headers;
  if (!chunked && !(Number(length) > LIMITS.query)) return false;
  const { bodyLimit } = request.routeOptions;
  return chunked ? bodyLimit > LIMITS.query : Number(length) <= bodyLimit;
}
