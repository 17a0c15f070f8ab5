import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const PLAIN = /^[\w.:-]{1,128}$/;

/** Gives a function that names a request: as its `X-Request-Id` does, or unlike any replica's. */
export function requestNamer(): (request: IncomingMessage) => string {
  const prefix = `${randomBytes(6).toString('hex')}-`;
  let count = 0;
  return ({ headers: { 'x-request-id': given } }) =>
    typeof given === 'string' && PLAIN.test(given) ? given : prefix + ++count;
}
