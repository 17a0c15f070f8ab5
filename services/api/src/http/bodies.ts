import { decodeText } from '@ritz/text';
import type { FastifyInstance } from 'fastify';
import { LIMITS } from '../limits.ts';
import { HttpError } from './problem.ts';

/** Reads `application/json` bodies. An empty one counts as absent. */
export function acceptJson(app: FastifyInstance): void {
  app.addContentTypeParser<Buffer>(
    'application/json',
    { parseAs: 'buffer' },
    (_request, bytes, done) => {
      let body: unknown;
      try {
        body = parseJson(bytes, LIMITS.query);
      } catch (error) {
        return done(error as Error);
      }
      done(null, body);
    },
  );
}

/** `limit` is on the size of a body that turns out to be gzipped. */
export function parseJson(bytes: Uint8Array, limit: number): unknown {
  try {
    return JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString());
  } catch {
    return parseSavedJson(bytes, limit);
  }
}

/** The slower reading, for a body that came from a file with a byte-order mark or in UTF-16. */
function parseSavedJson(bytes: Uint8Array, limit: number): unknown {
  const text = decodeText(bytes, 'body', limit);
  try {
    return text.trim() === '' ? undefined : JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `body: not valid JSON: ${(error as Error).message}`);
  }
}

/** Hands bodies of these content types to the route as a Buffer. */
export function acceptBytes(app: FastifyInstance, types: string | string[]): void {
  app.addContentTypeParser(types, { parseAs: 'buffer' }, (_request, bytes, done) => {
    done(null, bytes);
  });
}
