import { format } from 'node:util';
import pino, { type Logger } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { Settings } from './settings.ts';

interface Closable {
  close(): Promise<void>;
}

/** Notes a thing to close at the end, and hands it back. */
export type Keep = <Thing extends Closable>(thing: Thing) => Thing;

/**
 * Runs `start`, then waits for SIGTERM, SIGINT or a call of `fail`. What it kept is closed in
 * reverse order, also if it fails. A second signal ends the process at once.
 */
export async function runUntilSignal(
  { logLevel, warnings }: Settings,
  start: (
    keep: Keep,
    reporting: { logger: Logger; registry: Registry },
    fail: (error: Error) => void,
  ) => Promise<void>,
): Promise<void> {
  // Standard output is left to the few lines that are meant for a person or a script.
  const logger = pino({ level: logLevel }, process.stderr);
  // A log on a full disk must not end the service.
  process.stderr.on('error', () => {});
  for (const warning of warnings) logger.warn(warning);
  // Node, BullMQ and ioredis would print their warnings as plain text among the lines of JSON.
  console.warn = (...parts: unknown[]): void => logger.warn(format(...parts));
  process.removeAllListeners('warning').on('warning', ({ message }) => logger.warn(message));
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  let stop!: (cause: string | Error) => void;
  const stopped = new Promise<string | Error>((resolve) => {
    stop = (cause): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop);
      resolve(cause);
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
  const kept: Closable[] = [];
  try {
    await start((thing) => (kept.unshift(thing), thing), { logger, registry }, stop);
    const cause = await stopped;
    if (cause instanceof Error) throw cause;
    logger.info({ signal: cause }, 'closing');
  } finally {
    for (const thing of kept) await thing.close();
  }
}
