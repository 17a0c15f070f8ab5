import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { LIMITS } from '../limits.ts';
import { Budget } from './budget.ts';

/**
 * Limits the memory that large replies take until their clients have read them, and ends those that
 * are not being read. A route that streams holds its own share of the budget that this gives.
 */
export function limitReplies(app: FastifyInstance): Budget {
  const budget = new Budget(LIMITS.replies, 'large replies that are still being read');
  app.addHook('onSend', (_request, reply, payload, done) => {
    const { length } = typeof payload === 'string' || payload instanceof Uint8Array ? payload : '';
    const isLarge = length > LIMITS.smallReply && reply.statusCode === 200;
    if (isLarge) budget.hold(reply.raw, length);
    if (isLarge || payload instanceof Readable) reply.raw.setTimeout(1000 * LIMITS.stalledSeconds);
    done();
  });
  return budget;
}

/** A stream that makes each piece when the client is ready for it, and lets other requests in between. */
export function streamOf(pieces: Iterable<string | Uint8Array>): Readable {
  async function* inTurns(): AsyncGenerator<string | Uint8Array> {
    for (const piece of pieces) {
      yield piece;
      await nextTurn();
    }
  }
  return Readable.from(inTurns(), { objectMode: false });
}
