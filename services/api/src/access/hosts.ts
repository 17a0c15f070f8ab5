// Without keys, only these checks keep a web page from driving a server on its reader's machine:
// directly (Origin), or by a name that its author points at the server's address (Host).
import type { IncomingMessage } from 'node:http';
import { quote } from '@ritz/errors';
import { HttpError } from '../http/problem.ts';

const LOOPBACK = /^(localhost|::1|(::ffff:)?127(\.\d{1,3}){3})$/i;
const AUTHORITY = /^(?:\[([^\]]+)\]|([^:]+))(?::\d*)?$/;

/** `host` is a name or an address, with no brackets or port. */
export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

/** Gives a function that throws unless a request is addressed to this server, by no foreign page. */
export function hostChecker(allowedHosts: readonly string[]): (request: IncomingMessage) => void {
  const allowed = new Set(allowedHosts.map(hostOf));
  let lastAccepted: string | undefined;

  const checkHost = (authority: string, { socket }: IncomingMessage): void => {
    const host = hostOf(authority);
    const isOwn = host === socket.localAddress?.replace(/^::ffff:/, '');
    if (!isOwn && !isLoopback(host) && !allowed.has(host)) {
      throw new HttpError(
        403,
        `Host: ${quote(authority)} is not a name of this server; ` +
          'add it to RITZ_ALLOWED_HOSTS, or set RITZ_API_KEYS',
      );
    }
    lastAccepted = authority;
  };

  return (request) => {
    const { host, origin } = request.headers;
    if (host !== undefined && host !== lastAccepted) checkHost(host, request);
    if (origin === undefined) return;
    const page = /^https?:\/\/(.+)$/.exec(origin)?.[1] ?? '';
    if (page === host?.toLowerCase() || allowed.has(hostOf(page))) return;
    throw new HttpError(
      403,
      `Origin: a page from ${quote(origin)} may not use a server that has no keys; set RITZ_API_KEYS`,
    );
  };
}

function hostOf(authority: string): string {
  const [, address, name] = AUTHORITY.exec(authority) ?? [];
  return (address ?? name ?? authority).toLowerCase();
}
