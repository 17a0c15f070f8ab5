import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { LIMITS } from '../limits.ts';
import { Budget, whenOver, type Share } from './budget.ts';
import { streamOf } from './replies.ts';

const PIECE_BYTES = 2 ** 20;

interface Download {
  readonly bytes: Promise<Uint8Array>;
  readonly share: Share;
  readers: number;
}

/** The files that are being downloaded. All who read one at the same time share a single copy. */
export class Downloads {
  private readonly current = new Map<string, Download>();
  /** It is their own, so that the slow download of one huge file keeps no answer out. */
  private readonly budget = new Budget(LIMITS.replies, 'other downloads');

  /** Streams a file to a response. `load` is called only if no one else is reading that file. */
  async stream(
    file: { readonly id: string; readonly byteLength: number },
    load: () => Promise<Uint8Array>,
    response: ServerResponse,
  ): Promise<Readable> {
    let download = this.current.get(file.id);
    if (!download) {
      const share = this.budget.share();
      if (file.byteLength > LIMITS.smallReply) share.add(file.byteLength);
      this.current.set(file.id, (download = { bytes: load(), share, readers: 0 }));
    }
    const joined = download;
    const leave = (): void => {
      if (--joined.readers > 0) return;
      joined.share.release();
      this.current.delete(file.id);
    };
    joined.readers++;
    try {
      return streamOf(piecesOf(await joined.bytes));
    } finally {
      // A client that leaves early frees nothing until the file has loaded.
      whenOver(response, leave);
    }
  }
}

function* piecesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    yield bytes.subarray(start, start + PIECE_BYTES);
}
