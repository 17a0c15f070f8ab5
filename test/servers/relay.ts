import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { HOST } from './process.ts';

export interface Relay {
  /** The server's URL, with the relay's port. */
  readonly url: string;
  /** `refusing` drops every connection. `silent` keeps them open and passes nothing on. */
  set(mode: 'passing' | 'refusing' | 'silent'): void;
  /** Passes on only the start of the next request that matches, then falls silent and settles. */
  cutShort(request: RegExp): Promise<void>;
  stop(): Promise<void>;
}

/** Stands between a client and a test server on loopback, to play a network that fails. */
export async function startRelay(serverUrl: string): Promise<Relay> {
  const url = new URL(serverUrl);
  const serverPort = Number(url.port);
  const sockets = new Set<Socket>();
  let mode = 'passing';
  let cut: { request: RegExp; done(): void } | undefined;
  const forward = (from: Socket, to: Socket) => {
    sockets.add(from);
    from.on('data', (data: Buffer) => {
      if (mode !== 'passing') return;
      if (!cut?.request.test(data.toString('latin1'))) return void to.write(data);
      to.write(data.subarray(0, -1));
      mode = 'silent';
      cut.done();
      cut = undefined;
    });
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
    cutShort: (request) => new Promise((done) => (cut = { request, done })),
    async stop() {
      set('refusing');
      await once(relay.close(), 'close');
    },
  };
}
