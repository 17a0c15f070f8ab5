import { InputError } from '@ritz/errors';

/** docs/reference/cli.md gives their meanings. */
export const EXIT = {
  failed: 1,
  badInput: 2,
  goalNotMet: 3,
  boundExceeded: 4,
  noService: 5,
} as const;

const NO_SERVICE = [0, 401, 403, 429, 502, 503, 504];

export function complain(message: string): void {
  process.stderr.write(`ritz: ${message.trim().replace(/\s*\n\s*/g, ' ')}\n`);
}

/** For a command that has printed its answer, which is not what was hoped for. */
export function fallShort(code: keyof typeof EXIT, message: string): void {
  complain(message);
  process.exitCode = EXIT[code];
}

export function reportFailure(error: Error): void {
  // The client's errors go by their name, so that no command loads it for this.
  const status = error.name === 'RitzError' ? (error as Error & { status: number }).status : NaN;
  const isBadInput = error instanceof InputError || (status >= 400 && status < 500);
  const code = NO_SERVICE.includes(status) ? 'noService' : isBadInput ? 'badInput' : 'failed';
  const keyFault = process.env.RITZ_API_KEY?.trim() ? 'does not know this key' : 'needs a key';
  fallShort(
    code,
    status === 401 ? `the server ${keyFault}; put one in RITZ_API_KEY` : error.message,
  );
  if (process.env.RITZ_LOG_LEVEL === 'debug') console.error(error);
}
