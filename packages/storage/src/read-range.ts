import { open } from 'node:fs/promises';
import type { ByteRange } from './store.ts';

/** Node reads less than 2 GiB at a time. */
const LONGEST_READ = 2 ** 30;

/** A file, or its bytes in `range`: fewer if it ends first. */
export async function readRange(path: string | URL, range?: ByteRange): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { start, end } = range ?? { start: 0, end: size };
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    let filled = 0;
    while (filled < bytes.length) {
      const length = Math.min(bytes.length - filled, LONGEST_READ);
      const { bytesRead } = await file.read(bytes, filled, length, start + filled);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return bytes.subarray(0, filled);
  } finally {
    await file.close();
  }
}
