import type { ModelSummary, ReducedModel } from '@ritz/model';
import type { Chore } from './chores.ts';

/** A thread is sent one of these at a time. */
export interface Order {
  readonly chore: Chore;
  readonly input: unknown;
  readonly seconds: number;
  /** The id of the model to query. */
  readonly model?: string;
  /** That model, unless the thread holds it. */
  readonly newModel?: { readonly summary: ModelSummary; readonly model: ReducedModel };
  /** The ids of the models that the thread is to go on holding. */
  readonly keep: readonly string[];
}

/** A `refusal` is the request's fault, and a `failure` the server's. */
export type Reply =
  | { readonly result: unknown }
  | { readonly refusal: { readonly status: number; readonly detail: string } }
  | { readonly failure: unknown };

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
