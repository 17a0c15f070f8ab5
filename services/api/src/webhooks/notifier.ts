import { setTimeout as sleep } from 'node:timers/promises';
import type { Notice } from '@ritz/jobs';
import type { FastifyInstance } from 'fastify';
import type { Context } from '../context.ts';
import type { WebhookPolicy } from '../policy.ts';
import { CALL_MILLISECONDS, callWebhook } from './call.ts';

const LOOK_MILLISECONDS = 500;
const MOST_CALLS = 16;
/** The pauses between tries are 1 s, 4 s, 16 s and so on: six hours in all. */
const MOST_TRIES = 9;
const pauseAfter = (tries: number): number => 1000 * 4 ** (tries - 1);

/**
 * Calls the webhooks of finished jobs for as long as the app listens. What is owed is in the queue, so
 * any replica may make a call, and another makes it again if that one dies.
 */
export function addNotifier(
  app: FastifyInstance,
  { queue, jobs }: Context,
  policy: WebhookPolicy,
): void {
  const closing = new AbortController();
  const { signal } = closing;
  const calls = new Set<Promise<unknown>>();

  const deliver = async (id: string): Promise<void> => {
    let taken: Notice | undefined;
    await queue.updateNotice(id, (notice) => {
      const isDue = notice.state === 'pending' && notice.due <= Date.now();
      taken = isDue
        ? { ...notice, tries: notice.tries + 1, due: Date.now() + 2 * CALL_MILLISECONDS }
        : undefined;
      return taken ?? notice;
    });
    const job = taken && (await queue.get(id));
    if (!taken || !job) return;
    const data = { ...jobs.presentBriefly(job), webhook: undefined };
    const body = JSON.stringify({ type: `job.${job.state}`, timestamp: job.finishedAt, data });
    const error = await callWebhook(job.task.webhook!, { id, body }, policy, signal);
    const { tries } = taken;
    const state = error === undefined ? 'delivered' : tries < MOST_TRIES ? 'pending' : 'failed';
    const after: Notice = { state, tries, due: Date.now() + pauseAfter(tries), error };
    await queue.updateNotice(id, (notice) => (notice.state === 'pending' ? after : notice));
    app.log[error ? 'warn' : 'info'](
      { job: id, tries, state },
      error ? `webhook: ${error}` : 'webhook called',
    );
  };

  const watch = async (): Promise<void> => {
    while (!signal.aborted) {
      // While the queue is down, readiness says so, and the notices wait in it.
      for (const id of await queue.dueNotices(MOST_CALLS - calls.size).catch(() => [])) {
        const call = deliver(id)
          .catch((error: Error) => app.log.warn({ job: id }, `webhook: ${error.message}`))
          .finally(() => calls.delete(call));
        calls.add(call);
      }
      await sleep(LOOK_MILLISECONDS, undefined, { signal }).catch(() => {});
    }
    await Promise.all(calls);
  };

  let watching: Promise<void> | undefined;
  app.addHook('onListen', async () => void (watching = watch()));
  app.addHook('onClose', async () => {
    closing.abort();
    await watching;
  });
}
