import type { ModelData, ModelSummary } from '@ritz/model';

/** What a thread is asked to do. */
export interface TaskMessage {
  readonly task: string;
  readonly input: unknown;
  readonly seconds: number;
  /** Shared. The thread puts the time at which it starts here. */
  readonly started: Float64Array;
  /** The id of the model to query. */
  readonly id?: string;
  /** That model, once a thread has said that it lacks it. */
  readonly model?: { readonly summary: ModelSummary; readonly model: ModelData };
}

/** A `refusal` is the request's fault. The server's own are thrown. */
export type Reply =
  | { readonly result: unknown }
  | { readonly refusal: { readonly status: number; readonly detail: string } }
  | { readonly lacksModel: true };

/** Node's small buffers share their memory, and lie below this size. */
const SMALLEST_MOVED = 64 * 1024;
const DEEPEST_MOVED = 3;

/** The large byte arrays near the top of `value`, which are moved between threads, not copied. */
export function movable(value: unknown): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const visit = (part: unknown, depth: number): void => {
    if (part instanceof Uint8Array) {
      const isWhole = part.length === part.buffer.byteLength;
      if (isWhole && part.length >= SMALLEST_MOVED) buffers.add(part.buffer as ArrayBuffer);
    } else if (typeof part === 'object' && part !== null && depth < DEEPEST_MOVED) {
      const items: Iterable<unknown> = part instanceof Map ? part.values() : Object.values(part);
      for (const item of items) visit(item, depth + 1);
    }
  };
  visit(value, 0);
  return [...buffers];
}
