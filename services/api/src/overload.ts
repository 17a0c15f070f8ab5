import type { FastifyInstance, FastifyRequest } from 'fastify';
import { busy } from './http/problem.ts';
import { LIMITS } from './limits.ts';

const TICK_MILLISECONDS = 100;
/** The loop is overloaded once this many ticks in a row are this late. One long stall is not that. */
const LATE_TICKS = 4;
const LATE_MILLISECONDS = 500;

/** Answers 503 while the event loop is far behind, or a large body would not fit in memory. */
export function addOverloadCheck(app: FastifyInstance): void {
  let lateTicks = 0;
  let lastTick = performance.now();
  const ticking = setInterval(() => {
    const now = performance.now();
    lateTicks = now - lastTick > TICK_MILLISECONDS + LATE_MILLISECONDS ? lateTicks + 1 : 0;
    lastTick = now;
  }, TICK_MILLISECONDS).unref();
  app.addHook('onClose', async () => clearInterval(ticking));

  let bytesInHand = 0;
  app.addHook('onRequest', (request, reply, done) => {
    // A server that sheds its load is alive, and must not be restarted for it.
    if (lateTicks >= LATE_TICKS && request.url !== '/healthz') throw busy('it is overloaded');
    const bytes = largeBodyBytes(request);
    if (bytes > 0) {
      const fits = bytesInHand === 0 || bytesInHand + bytes <= LIMITS.bodies;
      if (!fits) throw busy('other large bodies take up its memory');
      bytesInHand += bytes;
      reply.raw.once('close', () => (bytesInHand -= bytes));
    }
    done();
  });
}

/** The most that a body may come to, or 0 if that is no more than a query or it will be refused. */
function largeBodyBytes(request: FastifyRequest): number {
  const { 'content-length': length, 'transfer-encoding': chunked } = request.headers;
  if (!chunked && !(Number(length) > LIMITS.query)) return 0;
  const { bodyLimit } = request.routeOptions;
  const bytes = chunked ? bodyLimit : Number(length);
  return bytes > LIMITS.query && bytes <= bodyLimit ? bytes : 0;
}
