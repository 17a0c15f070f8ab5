import { QUERY_LIMITS } from '@ritz/operations';

const MIB = 2 ** 20;

/** docs/reference/limits.md states these. Those that can be set are in `Policy`. */
export const LIMITS = {
  // Bodies, in bytes.
  query: MIB,
  sweep: QUERY_LIMITS.tableBytes,
  submission: 256 * MIB,
  modelFile: 1024 * MIB,
  /** Of all the large bodies in hand at one time. */
  bodies: 512 * MIB,

  // Replies, in bytes.
  /** Up to this size, a reply is sent whole and is never refused for lack of memory. */
  smallReply: MIB / 4,
  /** Of all the larger answers that clients have yet to read; and again, of model files. */
  replies: 256 * MIB,

  /** Points times outputs. */
  verifiedValues: 100_000,
  /** Points times parameters and outputs, in a report that a list of jobs shows whole. */
  listedValues: 200,
  /** Requests that wait for a thread. */
  waiting: 64,
  eventStreams: 1000,
  /** For a request to arrive in full. */
  requestSeconds: 600,
  /** For a large body or reply to make no progress. */
  stalledSeconds: 60,
} as const;

export function formatMebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}
