import { InputError } from './input-error.ts';

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use; choose another',
  EACCES: 'this user may not use the port; choose one above 1023',
  EADDRNOTAVAIL: 'this machine has no such address',
};

/** Words a server's failure to take its address. */
export function listenError(host: string, port: number, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot listen on ${host}:${port}: ${CAUSES[code] ?? message}`);
}
