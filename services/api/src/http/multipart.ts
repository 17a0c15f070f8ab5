import multipart from '@fastify/multipart';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { formatMebibytes } from '../limits.ts';
import { HttpError } from './problem.ts';

const MOST_PARTS = 5000;

export interface Part {
  readonly field: string;
  /** The file name, or the field's name if it has none. */
  readonly name: string;
  readonly isFile: boolean;
  readonly bytes: Uint8Array;
}

/** Lets these routes call `readParts`. */
export async function acceptMultipart(app: FastifyInstance): Promise<void> {
  await app.register(multipart, {
    // Fields are kept as bytes too, so that one decoder reads them all.
    isPartAFile: () => true,
    preservePath: true,
    limits: { parts: MOST_PARTS, fileSize: Infinity },
  });
}

/** All the parts of a multipart body, which together keep to the route's body limit. */
export async function readParts(request: FastifyRequest): Promise<Part[]> {
  const { bodyLimit } = request.routeOptions;
  if (Number(request.headers['content-length']) > bodyLimit) {
    throw tooLarge(formatMebibytes(bodyLimit));
  }
  const parts: Part[] = [];
  let total = 0;
  try {
    for await (const { fieldname: field, filename, file } of request.files()) {
      const chunks: Buffer[] = [];
      for await (const chunk of file as AsyncIterable<Buffer>) {
        total += chunk.length;
        if (total > bodyLimit) throw tooLarge(formatMebibytes(bodyLimit));
        chunks.push(chunk);
      }
      const bytes = Buffer.concat(chunks);
      parts.push({ field, name: filename || field, isFile: filename !== undefined, bytes });
    }
  } catch (error) {
    if (error instanceof HttpError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'FST_PARTS_LIMIT') throw tooLarge(`${MOST_PARTS} parts`);
    throw new HttpError(400, `body: not valid multipart/form-data: ${message}`);
  }
  return parts;
}

function tooLarge(limit: string): HttpError {
  const detail = `body: over this route's limit of ${limit}; send less, or gzip it`;
  return new HttpError(413, detail, { connection: 'close' });
}
