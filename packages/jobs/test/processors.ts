import { once } from 'node:events';
import { expect, vi } from 'vitest';

/** Waits until `check` stops throwing. The limit is for a hang. */
export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** Waits until the job has `fields`, and gives it. */
export const reaches = (queue, id, fields) =>
  eventually(async () => {
    const job = await queue.get(id);
    expect(job).toMatchObject(fields);
    return job;
  });

/** A processor whose result is its task. */
export const echo = () => vi.fn(async ({ task }) => task);

/** A processor that reports `busy`, and works until it is aborted. */
export const endless = () =>
  vi.fn(async (_, report, signal) => {
    report('busy');
    await once(signal, 'abort');
    throw signal.reason;
  });
