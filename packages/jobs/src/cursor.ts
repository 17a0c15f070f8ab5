import { BadCursorError } from './queue.ts';

/**
 * Jobs are numbered as they are submitted, and a cursor is the number of a page's last job, so
 * newer jobs never shift a page. Gives the number that the next page's jobs lie below.
 */
export function readCursor(cursor: string | undefined): number {
  if (cursor === undefined) return Number.MAX_SAFE_INTEGER;
  if (/^[1-9]\d{0,14}$/.test(cursor)) return Number(cursor);
  throw new BadCursorError('cursor: not one of this list; pass the "next" of the page before');
}
