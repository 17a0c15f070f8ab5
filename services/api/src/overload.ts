import type { FastifyInstance } from 'fastify';
import { busy } from './http/problem.ts';

const TICK_MILLISECONDS = 100;
/** The loop is overloaded once this many ticks in a row are this late. One long stall is not that. */
const LATE_TICKS = 4;
const LATE_MILLISECONDS = 500;

/** Answers 503 while the event loop is far behind. */
export function addOverloadCheck(app: FastifyInstance): void {
  let lateTicks = 0;
  let lastTick = performance.now();
  const ticking = setInterval(() => {
    const now = performance.now();
    lateTicks = now - lastTick > TICK_MILLISECONDS + LATE_MILLISECONDS ? lateTicks + 1 : 0;
    lastTick = now;
  }, TICK_MILLISECONDS).unref();
  app.addHook('onClose', async () => clearInterval(ticking));

  app.addHook('onRequest', (request, _reply, done) => {
    // A server that sheds its load is alive, and must not be restarted for it.
    if (lateTicks >= LATE_TICKS && request.url !== '/healthz') throw busy('it is overloaded');
    done();
  });
}
