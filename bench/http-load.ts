// A load generator on bare sockets, so that it costs less for a request than the server does.
import { connect } from 'node:net';

const CONNECTIONS = 32;
const OK = Buffer.from('HTTP/1.1 200');
const CLOSING_BRACE = '}'.charCodeAt(0);

export function encodeRequest(url: URL, body?: object): Buffer {
  const line = `${url.pathname} HTTP/1.1\r\nHost: ${url.host}\r\n`;
  if (!body) return Buffer.from(`GET ${line}\r\n`);
  const text = JSON.stringify(body);
  return Buffer.from(
    `POST ${line}Content-Type: application/json\r\nContent-Length: ${text.length}\r\n\r\n${text}`,
  );
}

/**
 * Sends `requests` in turn for `seconds`, each connection waiting for its answer, which must be
 * JSON in one packet. Gives every latency in milliseconds, in ascending order.
 */
export async function load(url: URL, requests: Buffer[], seconds: number): Promise<Float64Array> {
  const latencies: number[] = [];
  const deadline = performance.now() + 1000 * seconds;
  let sent = 0;
  const keepAsking = (resolve: () => void, reject: (error: Error) => void): void => {
    const buffer = Buffer.alloc(2 ** 16);
    let sentAt = 0;
    const ask = (): void => {
      sentAt = performance.now();
      if (sentAt < deadline) socket.write(requests[sent++ % requests.length]);
      else socket.end();
    };
    const callback = (length: number): boolean => {
      latencies.push(performance.now() - sentAt);
      if (OK.compare(buffer, 0, OK.length) === 0 && buffer[length - 1] === CLOSING_BRACE) ask();
      else socket.destroy(new Error(buffer.toString('utf8', 0, length)));
      return true;
    };
    const place = { host: url.hostname, port: Number(url.port) };
    const socket = connect({ ...place, noDelay: true, onread: { buffer, callback } }, ask);
    socket.on('error', reject).on('close', resolve);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise<void>(keepAsking)));
  return Float64Array.from(latencies).sort();
}
