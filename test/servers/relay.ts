import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { HOST } from './process.ts';

export interface Relay {
  /** The server's URL, with the relay's port. */
  readonly url: string;
  /** `refusing` drops every connection. `silent` keeps them open and passes nothing on. */
  set(mode: 'passing' | 'refusing' | 'silent'): void;
  stop(): Promise<void>;
}

/** Stands between a client and a test server on loopback, to play a network that fails. */
export async function startRelay(serverUrl: string): Promise<Relay> {
  const url = new URL(serverUrl);
  const serverPort = Number(url.port);
  const sockets = new Set<Socket>();
  let mode = 'passing';
  const forward = (from: Socket, to: Socket) => {
    sockets.add(from);
    from.on('data', (data) => mode === 'passing' && to.write(data));
    from.on('error', () => to.destroy());
    from.on('close', () => sockets.delete(from) && to.end());
  };
  const relay = createServer((client) => {
    if (mode === 'refusing') return client.destroy();
    const server = connect(serverPort, HOST);
    forward(client, server);
    forward(server, client);
  }).listen(0, HOST);
  await once(relay, 'listening');
  url.port = String((relay.address() as AddressInfo).port);
  const set = (next: string) => {
    mode = next;
    if (mode === 'refusing') for (const socket of sockets) socket.destroy();
  };
  return {
    url: url.href.replace(/\/$/, ''),
    set,
    async stop() {
      set('refusing');
      await once(relay.close(), 'close');
    },
  };
}
