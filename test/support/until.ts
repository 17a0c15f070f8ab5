import { setTimeout as sleep } from 'node:timers/promises';

/** A limit for a hang, not for speed. It also suits `vi.waitFor`. */
export const PATIENTLY = { timeout: 120_000, interval: 25 };

/**
 * A server's limit for a query, which no test reaches. Its threads yield to all else on the machine,
 * so beside other tests a query takes many times its own time.
 */
export const QUERY_SECONDS = 3600;

/** Gives the first truthy value of `probe`. Unlike Vitest's own, it works outside a test too. */
export async function until<Value>(
  probe: () => Value | Promise<Value>,
  timeout = PATIENTLY.timeout,
): Promise<NonNullable<Value>> {
  for (const deadline = Date.now() + timeout; Date.now() < deadline;) {
    const value = await probe();
    if (value) return value;
    await sleep(PATIENTLY.interval);
  }
  throw new Error(`this never came true: ${probe}`);
}
