import { createGunzip } from 'node:zlib';
import { InputError } from '@ritz/errors';
import { isGzip } from '@ritz/text';
import { LIMITS } from './limits.ts';

const MIB = 2 ** 20;
const HEAD_BYTES = 4096;
/** A Matrix Market file, up to its numbers of rows and columns. */
const MARKET_SIZES =
  /^%%MatrixMarket(?:[^\n]*\n)(?:[ \t\r]*(?:%[^\n]*)?\n)*[ \t]*(\d+)[ \t]+(\d+)/i;

/**
 * Refuses files that are plainly over the limits, in constant memory, before a job is made of them.
 * Any other fault, and a size that is not so plainly written, is left to the readers.
 */
export async function checkUploadSizes(files: ReadonlyMap<string, Uint8Array>): Promise<void> {
  let total = 0;
  for (const [name, bytes] of files) {
    let size = 0;
    for await (const chunk of unpack(bytes)) {
      if (size === 0) checkHeader(name, chunk);
      size += chunk.length;
      total += chunk.length;
      if (size > LIMITS.fileBytes) throw tooLarge(`${name}: the file is`, LIMITS.fileBytes);
      if (total > LIMITS.uploadBytes) throw tooLarge('the files are', LIMITS.uploadBytes);
    }
  }
}

async function* unpack(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  if (!isGzip(bytes)) return yield bytes;
  try {
    yield* createGunzip({ chunkSize: MIB }).end(bytes) as AsyncIterable<Buffer>;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
  }
}

function checkHeader(name: string, start: Uint8Array): void {
  const head = Buffer.from(start.subarray(0, HEAD_BYTES)).toString('latin1');
  const [header, rows, columns] = MARKET_SIZES.exec(head) ?? [];
  if (header !== undefined && Math.max(Number(rows), Number(columns)) > LIMITS.unknowns) {
    throw new InputError(
      `${name}, line ${header.split('\n').length}: ${rows} by ${columns} is over the limit of ` +
        `${LIMITS.unknowns} unknowns; mend the header, or use a coarser mesh`,
    );
  }
}

function tooLarge(subject: string, limit: number): InputError {
  return new InputError(
    `${subject} over the limit of ${limit / MIB} MiB when unpacked; use a coarser mesh`,
  );
}
