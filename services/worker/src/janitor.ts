import type { TaskQueue, Uploads } from '@ritz/catalog';

/** Removes old jobs, and the uploads, checkpoints and answers that no job needs. Many may work at once. */
export class Janitor {
  /** Uploads are stored before their job is queued, so those with no job get until the next round. */
  private unclaimed = new Set<string>();

  constructor(
    private readonly queue: TaskQueue,
    private readonly uploads: Uploads,
    private readonly keepSeconds: number,
  ) {}

  /** Gives how many jobs, and how many jobs' uploads, it removed. */
  async sweep(signal?: AbortSignal): Promise<{ jobs: number; uploads: number }> {
    const unclaimed = new Set<string>();
    let uploads = 0;
    for (const id of await this.uploads.jobs()) {
      signal?.throwIfAborted();
      const job = await this.queue.get(id);
      if (job ? job.finishedAt !== undefined : this.unclaimed.has(id)) {
        await this.uploads.delete(id);
        uploads++;
      } else if (!job) {
        unclaimed.add(id);
      }
    }
    this.unclaimed = unclaimed;
    const jobs = await this.queue.expire(new Date(Date.now() - 1000 * this.keepSeconds));
    for (const id of await this.uploads.answered()) {
      signal?.throwIfAborted();
      if ((await this.queue.get(id)) === undefined) await this.uploads.deleteAnswer(id);
    }
    return { jobs, uploads };
  }
}
