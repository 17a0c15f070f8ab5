import type { ServerResponse } from 'node:http';
import { busy } from '../http/problem.ts';

/** One holder's part of a budget. */
export interface Share {
  /** Throws a 503 while the other holders have used the budget up. */
  add(bytes: number): void;
  release(): void;
}

/**
 * Limits the bytes that requests hold at one time. A holder is never refused for its own bytes, so
 * the total stays under the limit plus the largest share.
 */
export class Budget {
  private total = 0;

  /** `holders` names them in a refusal. */
  constructor(
    private readonly limit: number,
    private readonly holders: string,
  ) {}

  /** Throws a 503 if there is no room beside the caller's `own` bytes. */
  checkRoom(own = 0): void {
    if (this.total - own >= this.limit) throw busy(`${this.holders} take up its memory`);
  }

  share(): Share {
    let own = 0;
    return {
      add: (bytes) => {
        this.checkRoom(own);
        own += bytes;
        this.total += bytes;
      },
      release: () => {
        this.total -= own;
        own = 0;
      },
    };
  }

  /** Holds `bytes` for as long as a response lasts. */
  hold(response: ServerResponse, bytes: number): void {
    const share = this.share();
    share.add(bytes);
    whenOver(response, share.release);
  }
}

/** Calls `then` once, when a response has been sent or its client has gone. */
export function whenOver(response: ServerResponse, then: () => void): void {
  // A response that waits behind another on its connection is not told when that closes.
  const { socket } = response.req;
  if (response.destroyed || socket.destroyed) return then();
  let isOver = false;
  const end = (): void => {
    socket.off('close', end);
    if (!isOver) then();
    isOver = true;
  };
  response.once('close', end);
  socket.once('close', end);
}
