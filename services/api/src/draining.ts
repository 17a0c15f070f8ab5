import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

const IDLE_MILLISECONDS = 50;
const DRAIN_MILLISECONDS = 20_000;

/** Makes `app.close()` wait, for a limited time, until the replies in hand have been sent in full. */
export function drainOnClose(app: FastifyInstance): void {
  const { server } = app;
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  // Node and Fastify both call this on closing. It takes a connection for idle once its reply has
  // been handed over, although most of that may still be unsent.
  const closeIdle = server.closeIdleConnections.bind(server);
  server.closeIdleConnections = () => {
    if ([...sockets].every(({ writableLength }) => writableLength === 0)) closeIdle();
  };

  const timers: NodeJS.Timeout[] = [];
  app.addHook('preClose', async () => {
    timers.push(
      // Node closes only the connections that are idle at first, not those that fall idle later.
      setInterval(() => server.closeIdleConnections(), IDLE_MILLISECONDS),
      setTimeout(() => server.closeAllConnections(), DRAIN_MILLISECONDS),
    );
  });
  app.addHook('onClose', async () => timers.forEach(clearTimeout));
}
