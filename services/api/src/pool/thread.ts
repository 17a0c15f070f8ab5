import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { ModelFile } from '@ritz/model';
import { LRUCache } from 'lru-cache';
import { modelBytes } from '../loading-cache.ts';
import { movable, type Order, type Reply } from './messages.ts';

/** For the models of one thread. A larger one is held alone. */
const HELD_BYTES = 64 * 2 ** 20;
const HEAP_MEBIBYTES = 1024;

/** A thread of the pool, which knows what models it holds. */
export class Thread {
  private readonly worker: Worker;
  private readonly held = new LRUCache<string, true>({ maxSize: HELD_BYTES });

  constructor(entry: URL) {
    this.worker = new Worker(entry, { resourceLimits: { maxOldGenerationSizeMb: HEAP_MEBIBYTES } });
    // An error reaches whoever waits for a reply. One that comes later must not end the process.
    this.worker.on('error', () => {});
  }

  holds(id: string): boolean {
    return this.held.has(id);
  }

  /** If this rejects, the thread is of no more use. Large byte arrays of the input are given away. */
  async ask(
    order: Pick<Order, 'chore' | 'input' | 'seconds'>,
    file: ModelFile | undefined,
    signal: AbortSignal,
  ): Promise<Reply> {
    let newModel: Order['newModel'];
    if (file && !this.held.get(file.id)) {
      newModel = { summary: file.summary, model: file.model };
      this.held.set(file.id, true, { size: Math.min(modelBytes(file.model), HELD_BYTES) });
    }
    const message: Order = { ...order, model: file?.id, newModel, keep: [...this.held.keys()] };
    this.worker.postMessage(message, movable(order.input));
    const [reply] = (await once(this.worker, 'message', { signal })) as [Reply];
    return reply;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
